// Runs a task over the files of a command line, on all cores if they are worth it.

import { type SharedWork, shareWork } from '@tropsig/signer/node';
import { statOf } from '../io/inputs.js';
import { inputName, REPLACEMENT_CHARACTER, STANDARD } from '../io/names.js';
import { progressBar } from '../io/progress.js';
import type { ReportOptions } from '../io/report.js';
import type { FileJob, FileTask } from './tasks.js';
import type { Setup } from './worker.js';

const BYTES_PER_MS = 300_000;
const MS_PER_FILE = 1;

/**
 * Returns a function that gives the next job's result, or throws its error. Without `setup`, each job is done only when
 * it is asked for.
 */
export function startBatch<Value>(
  jobs: readonly FileJob[],
  task: FileTask<Value>,
  setup: (() => Setup) | undefined,
  options: ReportOptions,
): () => Promise<Value> {
  const stats = jobs.map(({ file }) => (file === STANDARD && jobs.length > 1 ? undefined : statOf(file, 0)));
  const bytes = stats.reduce((sum, it) => sum + Number(it?.size ?? 0), 0);
  // A job that fails on a thread is run again, which a pipe would not survive.
  const isRepeatable = ({ file, signature }: FileJob, i: number): boolean =>
    file !== STANDARD &&
    !file.includes(REPLACEMENT_CHARACTER) &&
    [stats[i], statOf(signature, 0)].every((it) => it?.isFile() ?? true);
  const onProgress = progressBar(jobs.length === 1 ? inputName(jobs[0].file) : `${jobs.length} files`, options);
  const work: SharedWork<FileJob, Value> = {
    jobs,
    task,
    worker: new URL('./file-worker.js', import.meta.url),
    setup,
    estimatedMs:
      setup && jobs.length > 1 && jobs.every(isRepeatable) ? bytes / BYTES_PER_MS + jobs.length * MS_PER_FILE : 0,
    onProgress: onProgress && ((done) => onProgress(done, done <= bytes && bytes > 0 ? bytes : undefined)),
  };
  const outcomes = shareWork(work);
  let left = jobs.length;
  return async () => {
    const outcome: PromiseSettledResult<Value> = (await outcomes.next()).value;
    if (--left === 0) await outcomes.return(undefined);
    if (outcome.status === 'rejected') throw outcome.reason;
    return outcome.value;
  };
}
