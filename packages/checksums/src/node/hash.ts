import { type Progress, shareWork } from '@tropsig/signer/node';
import type { ListHash } from '../list.js';
import { type HashJob, hashTask } from './hash-task.js';

const BYTES_PER_MS = 600_000;
const MS_PER_FILE = 0.03;

export interface Hashable {
  readonly path: string;
  readonly size: number;
  readonly hash: ListHash;
}

/** Hashes on every core, and tells `onResult` of each file in no particular order. It may throw to stop the work. */
export async function hashFiles<File extends Hashable>(
  files: readonly File[],
  onProgress: Progress | undefined,
  onResult: (file: File, digest: PromiseSettledResult<string>) => void,
): Promise<void> {
  // A large file that came last would leave the other cores idle.
  const ordered = files.toSorted((a, b) => Math.floor(b.size / 2 ** 20) - Math.floor(a.size / 2 ** 20));
  const total = files.reduce((sum, { size }) => sum + size, 0);
  const outcomes = shareWork({
    jobs: ordered.map(({ path, hash }): HashJob => [path, hash]),
    task: hashTask,
    worker: new URL('./hash-worker.js', import.meta.url),
    estimatedMs: total / BYTES_PER_MS + files.length * MS_PER_FILE,
    onProgress: onProgress && ((done) => onProgress(done, total || undefined)),
  });
  let next = 0;
  for await (const outcome of outcomes) onResult(ordered[next++], outcome);
}
