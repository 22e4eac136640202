/** Find x and y, with x ⊗ y given by its coefficients. */
export interface Problem {
  /** For every i and j, x[i] + y[j] ≥ floor[i + j]. */
  readonly floor: Float64Array;
  /** Some pair must attain each floor, except those of this height, which stand for ε. */
  readonly unattained: number;
  readonly degreeOfX: number;
  /** Every coefficient lies in [0, range]. */
  readonly range: number;
}

/**
 * A lower and an upper bound on each coefficient of x and y, and for each k the pairs that could still attain
 * floor[k]. Every change is logged, so that a search can take it back.
 *
 * Coefficient i of x is variable i, and coefficient j of y is variable xCount + j. A pair is named by its i.
 */
export class Bounds {
  /** Pairs of coefficients looked at so far. */
  work = 0;
  /** After `propagate`: the k with the fewest ways left to attain it, or −1 if each has exactly one pair. */
  branchAt = -1;

  readonly #floor: Float64Array;
  readonly #xCount: number;
  readonly #variables: number;
  /** The lower bounds, the upper bounds, and the number of pairs left for each k. */
  readonly #state: Float64Array;
  readonly #counts: number;
  /** The pairs for k start at #starts[k]. A dropped pair moves behind the live ones, so a count restores it. */
  readonly #pairs: Uint16Array;
  readonly #starts: Int32Array;
  readonly #trail: number[] = [];
  /** Variables whose upper bound fell, and has not yet raised the other side's lower bounds. */
  readonly #pending: number[] = [];

  constructor({ floor, unattained, degreeOfX, range }: Problem) {
    const xCount = degreeOfX + 1;
    const variables = floor.length + 1;
    const yCount = variables - xCount;
    this.#floor = floor;
    this.#xCount = xCount;
    this.#variables = variables;
    this.#counts = 2 * variables;
    this.#state = new Float64Array(2 * variables + floor.length).fill(range, variables, 2 * variables);
    this.#pairs = new Uint16Array(xCount * yCount);
    this.#starts = new Int32Array(floor.length);
    for (let k = 0, at = 0; k < floor.length; k++) {
      this.#starts[k] = at;
      if (floor[k] === unattained) continue;
      for (let i = Math.max(0, k - yCount + 1); i <= Math.min(k, degreeOfX); i++) this.#pairs[at++] = i;
      this.#state[this.#counts + k] = at - this.#starts[k];
    }
    for (let variable = 0; variable < variables; variable++) this.#pending.push(variable);
  }

  /** A point to `undo` to. */
  mark(): number {
    return this.#trail.length;
  }

  undo(mark: number): void {
    const trail = this.#trail;
    for (let at = trail.length - 2; at >= mark; at -= 2) this.#state[trail[at]] = trail[at + 1];
    trail.length = mark;
    this.#pending.length = 0;
  }

  /** The pair to try first for k. */
  likeliestPair(k: number): number {
    const state = this.#state;
    const start = this.#starts[k];
    let best = -1;
    let bestSlack = -Infinity;
    for (let at = start; at < start + state[this.#counts + k]; at++) {
      const i = this.#pairs[at];
      const slack = this.#floor[k] - state[i] - state[this.#xCount + k - i];
      if (slack > bestSlack) [best, bestSlack] = [i, slack];
    }
    return best;
  }

  /** Assumes that this pair attains floor[k]. */
  choose(k: number, i: number): void {
    this.#move(k, i, this.#starts[k]);
    this.#set(this.#counts + k, 1);
  }

  /** Assumes that it does not. */
  exclude(k: number, i: number): void {
    const left = this.#state[this.#counts + k] - 1;
    this.#move(k, i, this.#starts[k] + left);
    this.#set(this.#counts + k, left);
  }

  /** Whether the bounds have consequences that another `propagate` would draw. */
  get unsettled(): boolean {
    return this.#pending.length > 0;
  }

  /** One round of consequences. False on a contradiction. */
  propagate(): boolean {
    for (let variable = this.#pending.pop(); variable !== undefined; variable = this.#pending.pop()) {
      if (!this.#raiseOtherSide(variable)) return false;
    }
    return this.#sweep();
  }

  /** Once settled with nothing to branch on, the lowest x with the highest y meets every constraint. */
  solution(): [x: number[], y: number[]] {
    const y = this.#state.subarray(this.#variables + this.#xCount, 2 * this.#variables);
    return [Array.from(this.#state.subarray(0, this.#xCount)), Array.from(y)];
  }

  #set(index: number, value: number): void {
    this.#trail.push(index, this.#state[index]);
    this.#state[index] = value;
  }

  #move(k: number, i: number, to: number): void {
    this.#pairs[this.#pairs.indexOf(i, this.#starts[k])] = this.#pairs[to];
    this.#pairs[to] = i;
  }

  #lowerUpperBound(variable: number, value: number): void {
    if (value >= this.#state[this.#variables + variable]) return;
    this.#set(this.#variables + variable, value);
    this.#pending.push(variable);
  }

  /** x[i] + y[j] ≥ floor[i + j], so an upper bound on one coefficient is a lower bound on all of the other side's. */
  #raiseOtherSide(variable: number): boolean {
    const state = this.#state;
    const floor = this.#floor;
    const variables = this.#variables;
    const upper = state[variables + variable];
    const first = variable < this.#xCount ? this.#xCount : 0;
    const end = variable < this.#xCount ? variables : this.#xCount;
    const shift = variable - this.#xCount;
    this.work += end - first;
    for (let other = first; other < end; other++) {
      const lower = floor[other + shift] - upper;
      if (lower <= state[other]) continue;
      if (lower > state[variables + other]) return false;
      this.#set(other, lower);
    }
    return true;
  }

  /** Drops the pairs that are now too high, tightens the last pair of any k, and picks where to branch. */
  #sweep(): boolean {
    const state = this.#state;
    const pairs = this.#pairs;
    const variables = this.#variables;
    let fewest = Infinity;
    this.branchAt = -1;
    for (let k = 0; k < this.#floor.length; k++) {
      const count = state[this.#counts + k] | 0;
      if (count === 0) continue; // ε
      const target = this.#floor[k];
      const start = this.#starts[k];
      const mirror = this.#xCount + k;
      let end = start + count;
      let ways = 0;
      this.work += count;
      for (let at = start; at < end; ) {
        const i = pairs[at];
        const slack = target - state[i] - state[mirror - i];
        if (slack < 0) {
          pairs[at] = pairs[--end];
          pairs[end] = i;
        } else if (state[variables + i] + state[variables + mirror - i] <= target) {
          // This pair attains it whatever else happens, so the others no longer matter.
          pairs[at] = pairs[start];
          pairs[start] = i;
          end = start + 1;
          break;
        } else {
          ways += slack + 1;
          at++;
        }
      }
      if (end === start) return false;
      if (end - start < count) this.#set(this.#counts + k, end - start);
      if (end - start === 1) {
        const i = pairs[start];
        this.#lowerUpperBound(i, target - state[mirror - i]);
        this.#lowerUpperBound(mirror - i, target - state[i]);
      } else if (ways < fewest) {
        fewest = ways;
        this.branchAt = k;
      }
    }
    return true;
  }
}
