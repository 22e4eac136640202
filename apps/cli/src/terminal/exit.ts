// The exit code. It is 0 only if the command ran to its end, and raised nothing on the way.

import { warn } from './output.js';

/** 1 is a definite no: an invalid signature, or a failed attack. 2 means that there is no answer. */
export const EXIT = { no: 1, error: 2 } as const;

let highest = 0;

export function raiseExitCode(code: number): void {
  highest = Math.max(highest, code);
}

/** Whatever ends the process before `work` is done, such as a promise that never settles, ends it with 2. */
export function runToEnd(work: () => Promise<void>): void {
  let outcome: 'finished' | 'failed' | undefined;
  // Only the listener decides.
  process.exitCode = undefined;
  process.on('exit', () => {
    if (!outcome) warn('the command ended before it finished');
    process.exitCode = outcome === 'finished' ? highest : EXIT.error;
  });
  work().then(
    () => {
      outcome = 'finished';
    },
    () => {
      outcome = 'failed';
    },
  );
}
