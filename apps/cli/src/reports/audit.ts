import { ATTACKS, type AuditRow } from '@tropsig/cryptanalysis';
import { NO_FORGERY } from '../arguments/attack-options.js';
import { table } from '../terminal/output.js';

function cellsOf(
  { attack, status, trials, successes, firstAttempt, pastSeal, medianMs }: AuditRow,
  sealed: boolean,
): string[] {
  const outcome =
    status === 'succeeded' ? (sealed && pastSeal === 0 ? 'stopped by the seal' : 'FORGED') : NO_FORGERY[status];
  if (medianMs === undefined) return [attack, outcome];
  const counts = [successes, firstAttempt, ...(sealed ? [pastSeal] : [])].map((count) => `${count}/${trials}`);
  return [attack, outcome, ...counts, `${medianMs.toFixed(2)} ms`];
}

export function verdictOn(rows: readonly AuditRow[], sealed: boolean): string {
  const names = (chosen: readonly AuditRow[]): string => chosen.map(({ attack }) => attack).join(', ');
  const won = rows.filter(({ successes }) => successes > 0);
  const forging = won.filter(({ attack }) => ATTACKS.find(({ id }) => id === attack)?.goal !== 'new-signature');
  const ran = rows.filter(({ trials }) => trials > 0).length;
  const caution = `${ran} of ${rows.length} attacks ran, and their failure is no evidence of security`;
  if (sealed && won.length > 0 && won.every(({ pastSeal }) => pastSeal === 0))
    return `the tropical part falls to ${names(won)}, and the seal rejects each`;
  if (forging.length > 0) return `broken: new messages were forged by ${names(forging)}`;
  if (won.length > 0) return `malleable: signatures were altered by ${names(won)}; otherwise, ${caution}`;
  return ran === 0 ? 'unknown: no attack could run' : `undecided: ${caution}`;
}

export function linesFor(rows: readonly AuditRow[], sealed: boolean): string[] {
  const counts = sealed ? ['tropical part', 'first attempt', 'past the seal'] : ['successes', 'first attempt'];
  const reasons = [...new Set(rows.flatMap(({ reason }) => reason ?? []))].map(
    (reason) => `  ${rows.flatMap((row) => (row.reason === reason ? row.attack : [])).join(', ')}: ${reason}`,
  );
  return [
    ...table([['attack', 'outcome', ...counts, 'median time'], ...rows.map((row) => cellsOf(row, sealed))]),
    ...reasons,
    `verdict: ${verdictOn(rows, sealed)}`,
  ];
}
