import { SCHEME_IDS } from '@tropsig/codec';
import { ATTACKS, type AuditRow, audit, auditSealed } from '@tropsig/cryptanalysis';
import { matrixScheme } from '@tropsig/scheme-matrix';
import { duration, type Result, table } from '../report.js';

function cell({ successes, trials, medianMs }: AuditRow): string {
  if (medianMs === undefined) return 'does not apply';
  return successes === 0 ? 'never forges' : `forges ${(100 * successes) / trials}%, in ${duration(medianMs)}`;
}

export function attacks(): Result {
  const audits = SCHEME_IDS.map((id) => auditSealed(id, { trials: 100 }));
  const rows = ATTACKS.map(({ id }, i) => {
    const results = audits.map((audit) => audit[i]);
    const total = (count: (row: AuditRow) => number): number => results.reduce((sum, row) => sum + count(row), 0);
    return [
      `\`${id}\``,
      ...results.map(cell),
      `${total((row) => row.pastSeal ?? Number.NaN)} of ${total((row) => row.successes)}`,
    ];
  });
  return { markdown: table(['Attack', ...SCHEME_IDS, 'Forgeries that a seal accepts'], rows) };
}

export function matrix(): Result {
  const rows = audit(matrixScheme, { trials: 100 });
  const { successes = 0, medianMs = Number.NaN } = rows.find(({ attack }) => attack === 'key-recovery') ?? {};
  return {
    markdown: table(
      ['Attack', 'Result'],
      rows.map((row) => [`\`${row.attack}\``, cell(row)]),
    ),
    targets: [
      { what: 'Matrix keys recovered, of 100', value: successes, goal: ['≥', 99], unit: '' },
      { what: 'Their median time, with one signature', value: medianMs, goal: ['≤', 2], unit: ' ms' },
    ],
  };
}
