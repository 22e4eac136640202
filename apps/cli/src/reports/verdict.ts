import type { StepResult, Verification } from '@tropsig/signer';
import type { Report } from './report.js';
import { table } from './terminal.js';
import type { Trusted } from './trusted.js';

/** `subject` is what was signed, and `summary` follows the word "valid". */
export function describeVerdict(
  name: string,
  verdict: Verification<string>,
  steps: readonly StepResult[] | undefined,
  trusted: Trusted,
  { subject = 'file', summary }: { subject?: string; summary?: string } = {},
): Report {
  const data = { ...verdict, steps };
  const explained = table(
    (steps ?? []).map(({ step, passed, rule }) => ['', step, passed ? 'passed' : 'FAILED', rule]),
  );
  if (!verdict.valid) {
    const reason = verdict.cause === 'message' ? `the ${subject} differs from the one signed` : verdict.reason;
    return { data, lines: steps ? [`${name}:`, ...explained] : [], refusal: `${name}: invalid: ${reason}` };
  }
  const signer = trusted.signerOf(verdict);
  const comment = verdict.comment ? [`  comment: ${verdict.comment}`] : [];
  const line = `${name}: valid (${signer.summary})${summary ? `, ${summary}` : ''}`;
  return { data: { ...data, keyFile: signer.keyFile }, lines: [line, ...comment, ...explained] };
}
