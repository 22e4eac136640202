import { SCHEME_IDS } from '@tropsig/codec';
import { ATTACKS, type AuditRow, auditSealed } from '@tropsig/cryptanalysis';
import { duration, type Result, table } from '../report.js';

function cell({ successes, firstAttempt, medianMs }: AuditRow): string {
  if (medianMs === undefined) return 'does not apply';
  return successes === 0 ? 'failed: 0' : `${successes} (${firstAttempt}), ${duration(medianMs)}`;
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
  return { markdown: table(['Attack', ...SCHEME_IDS, 'Past the seal'], rows) };
}
