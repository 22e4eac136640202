import { Bounds, type Problem } from './bounds.js';

export type Outcome = { readonly work: number } & (
  | { readonly status: 'found'; readonly x: number[]; readonly y: number[] }
  | { readonly status: 'impossible' | 'gave-up' }
);

/** Bounds the memory: over a huge range, two bounds can chase each other down one step at a time. */
const MAX_TRAIL = 2 ** 24;

/** Depth-first: assume that a pair attains a coefficient, and on a contradiction, assume that it does not. */
export function search(problem: Problem, budget: number): Outcome {
  const bounds = new Bounds(problem);
  const assumptions: { mark: number; k: number; pair: number }[] = [];
  while (bounds.work < budget && bounds.mark() < MAX_TRAIL) {
    if (!bounds.propagate()) {
      const last = assumptions.pop();
      if (!last) return { status: 'impossible', work: bounds.work };
      bounds.undo(last.mark);
      bounds.exclude(last.k, last.pair);
    } else if (!bounds.unsettled) {
      const k = bounds.branchAt;
      if (k < 0) {
        const [x, y] = bounds.solution();
        return { status: 'found', x, y, work: bounds.work };
      }
      const pair = bounds.likeliestPair(k);
      assumptions.push({ mark: bounds.mark(), k, pair });
      bounds.choose(k, pair);
    }
  }
  return { status: 'gave-up', work: bounds.work };
}
