import { TropsigError } from '@tropsig/signer';
import { printLine, warn } from './terminal.js';

/** 1 is a definite no: an invalid signature, or a failed attack. 2 means that there is no answer. */
const EXIT = { no: 1, error: 2 } as const;

export interface ReportOptions {
  readonly quiet?: boolean;
  readonly json?: boolean;
}

export interface Report {
  /** What --json prints. */
  readonly data: object;
  /** What is printed otherwise, unless --quiet. */
  readonly lines: readonly string[];
  /** Goes to stderr in every mode, and makes the exit code 1. */
  readonly refusal?: string;
}

/** The exit code is the highest of those raised. */
function raiseExitCode(code: number): void {
  process.exitCode = Math.max(Number(process.exitCode ?? 0), code);
}

/** Prints an error as one line, and returns what --json says of it. */
export function reportError(error: unknown): { error: { code: string; message: string } } {
  const known = error instanceof TropsigError;
  const message = known ? error.message : `unexpected error: ${error instanceof Error ? error.message : error}`;
  warn(message);
  raiseExitCode(EXIT.error);
  return { error: { code: known ? error.code : 'ERR_INTERNAL', message } };
}

function show({ lines, refusal }: Report, options: ReportOptions): void {
  if (!options.quiet && !options.json) lines.forEach(printLine);
  if (refusal === undefined) return;
  warn(refusal);
  raiseExitCode(EXIT.no);
}

export function report(result: Report, options: ReportOptions): void {
  if (options.json) printLine(JSON.stringify(result.data));
  show(result, options);
}

/** Handles every file, whatever becomes of the others. */
export async function reportEach(
  files: readonly string[],
  options: ReportOptions,
  handle: (file: string) => Report | Promise<Report>,
): Promise<void> {
  const results: object[] = [];
  for (const file of files) {
    let result: Report;
    try {
      result = await handle(file);
    } catch (error) {
      result = { data: reportError(error), lines: [] };
    }
    results.push({ file, ...result.data });
    show(result, options);
  }
  if (options.json) printLine(JSON.stringify(results));
}
