import { Bounds, type Problem } from './bounds.js';

/** Bounds the memory: over a huge range, two bounds can chase each other down one step at a time. */
const MAX_TRAIL = 2 ** 24;

/** The exact method. Depth-first: assume that a pair attains a coefficient, and on a contradiction, that it does not. */
export class Search {
  readonly #bounds: Bounds;
  readonly #assumptions: { mark: number; k: number; pair: number }[] = [];

  constructor(problem: Problem) {
    this.#bounds = new Bounds(problem);
  }

  get work(): number {
    return this.#bounds.work;
  }

  /** Goes on until its work in all reaches `limit`, and then returns undefined. */
  run(limit: number): [x: number[], y: number[]] | 'impossible' | 'out-of-memory' | undefined {
    const bounds = this.#bounds;
    while (bounds.work < limit) {
      if (bounds.mark() >= MAX_TRAIL) return 'out-of-memory';
      if (!bounds.propagate()) {
        const last = this.#assumptions.pop();
        if (!last) return 'impossible';
        bounds.undo(last.mark);
        bounds.exclude(last.k, last.pair);
      } else if (!bounds.unsettled) {
        const k = bounds.branchAt;
        if (k < 0) return bounds.solution();
        const pair = bounds.likeliestPair(k);
        this.#assumptions.push({ mark: bounds.mark(), k, pair });
        bounds.choose(k, pair);
      }
    }
    return undefined;
  }
}
