import { randomBytes } from 'node:crypto';
import { Bench } from 'tinybench';

export const MIB: number = 2 ** 20;
const ROUNDS = 15;
const ROUND_MS = 40;

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

export function mean(values: readonly number[]): number {
  return values.reduce((sum, value) => sum + value, 0) / values.length;
}

export function randomMessages(count: number): Uint8Array[] {
  return Array.from({ length: count }, () => new Uint8Array(randomBytes(32)));
}

/** A verification that fails is quick, and must never be timed as one that passed. */
export function must(condition: unknown): void {
  if (!condition) throw new Error('an operation under measurement gave the wrong result');
}

/** A function that works on the next input at each call, so that no two calls in a row see the same one. */
export function over<Input>(inputs: readonly Input[], work: (input: Input) => unknown): () => unknown {
  let next = 0;
  return () => work(inputs[next++ % inputs.length]);
}

function meanTime(task: () => unknown): number {
  // The warm-up also takes the cost of collecting what the previous task left behind.
  const bench = new Bench({
    time: ROUND_MS,
    iterations: 2,
    warmupTime: ROUND_MS / 2,
    warmupIterations: 1,
    throws: true,
  });
  const [{ result }] = bench.add('task', task, { async: false }).runSync();
  return result.state === 'completed' ? result.latency.mean : Number.NaN;
}

/**
 * Milliseconds per call of each task. Tasks take turns for several rounds, so that a noisy moment does not land on
 * one side of a ratio. The result is the median of the rounds' means, which include garbage collection.
 */
export function timeTasks(
  tasks: Readonly<Record<string, () => unknown>>,
  count: number = ROUNDS,
): Record<string, number> {
  const rounds = Array.from({ length: count }, () => Object.values(tasks).map(meanTime));
  return Object.fromEntries(Object.keys(tasks).map((name, i) => [name, median(rounds.map((round) => round[i]))]));
}

/** Two tasks' milliseconds per call, and the first's time by the second's. */
export interface Timings {
  readonly times: readonly [number, number];
  readonly ratio: number;
}

/** For a ratio near 1: it alternates every call, so that a change of machine speed falls on both sides alike. */
export function timeInTurns(first: () => unknown, second: () => unknown): Timings {
  const turns = Array.from({ length: 3000 }, () => [timeOnce(first)[0], timeOnce(second)[0]]).slice(500);
  const [a, b] = [0, 1].map((side) => mean(turns.map((turn) => turn[side])));
  return { times: [a, b], ratio: a / b };
}

/** One call's time in milliseconds, and its result. */
export function timeOnce<Value>(work: () => Value): [number, Value] {
  const start = performance.now();
  const value = work();
  return [performance.now() - start, value];
}

/** JavaScript's heap and array buffers together. */
export function bytesInUse(): number {
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}

export function collectGarbage(): void {
  if (!globalThis.gc) throw new Error('run the benchmark with node --expose-gc');
  // Twice, because array buffers are freed one collection late.
  globalThis.gc();
  globalThis.gc();
}
