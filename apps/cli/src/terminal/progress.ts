import { printable } from '@tropsig/codec';
import type { Progress } from '@tropsig/signer/node';
import type { ReportOptions } from './report.js';
import { isTerminal, STDERR, writeRaw } from './terminal.js';

const FIRST_AFTER_MS = 250;
const EVERY_MS = 100;
const WIDTH = 24;
const CLEAR_LINE = '\r\x1b[K';

let drawn = false;

function bar(done: number, total: number | undefined): string {
  if (total === undefined) return `${Math.floor(done / 2 ** 20)} MiB`;
  const share = Math.min(1, done / total);
  return `[${'#'.repeat(Math.floor(share * WIDTH)).padEnd(WIDTH, '-')}] ${Math.floor(share * 100)}%`;
}

/** Draws a bar on stderr, if that is a terminal and the work takes a while. It stays until `clearProgress`. */
export function progressBar(label: string, { quiet }: ReportOptions): Progress | undefined {
  if (quiet) return undefined;
  let due = Date.now() + FIRST_AFTER_MS;
  return (done, total) => {
    if (Date.now() < due) return;
    due = Date.now() + EVERY_MS;
    if (!isTerminal(STDERR)) return;
    drawn = true;
    // A line that wraps could not be redrawn.
    const line = `${bar(done, total)} ${printable(label)}`.slice(0, (process.stderr.columns || 80) - 1);
    writeRaw(STDERR, `${CLEAR_LINE}${line}`);
  };
}

export function clearProgress(): void {
  if (drawn) writeRaw(STDERR, CLEAR_LINE);
  drawn = false;
}

export function withProgress<Result>(
  label: string,
  options: ReportOptions,
  work: (onProgress?: Progress) => Result,
): Result {
  try {
    return work(progressBar(label, options));
  } finally {
    clearProgress();
  }
}
