// Beam search from one end. It suits nearly convex factors, where each coefficient meets only its neighbours.
//
// Fix x[0] and y[0]. A free coefficient that attains anything with a fixed one must then equal its lower bound, so a
// move is only the choice of which to fix next. A right choice tends to attain several coefficients of the product at
// once, and a wrong one only the one that it was chosen for. So the states that have attained the most are kept.

import { type Attempt, intoRange } from './attempt.js';

/** A move must attain one of the first so many coefficients that are still open. */
const LOOKAHEAD = 4;
/** What a state gains, beside 1 for each coefficient attained, for each place that those open ones lie further on. */
const PROGRESS = 0.5;

/** Coefficient i of x is variable i, and coefficient j of y is variable xCount + j. */
interface State {
  /** The value of each fixed variable, and the lower bound of each other. */
  readonly values: Float64Array;
  /** A flag for each variable that is fixed, and then for each coefficient of the product that is attained. */
  readonly flags: Uint8Array;
  /** The fixed variables, in order. */
  readonly fixed: Int32Array;
  attained: number;
  /** The same for the same values of the same variables, in whatever order they were fixed. */
  key: number;
}

interface Move {
  readonly from: State;
  readonly variable: number;
  readonly key: number;
  readonly score: number;
}

/** Spreads bits, to tell states apart and break ties the same way on every machine. */
function scrambled(value: number): number {
  const once = Math.imul(value ^ (value >>> 16), 0x45d9f3b);
  return Math.imul(once ^ (once >>> 15), 0x2c1b3c6d);
}

class Beam {
  work = 0;
  readonly #floor: Float64Array;
  readonly #xCount: number;
  readonly #variables: number;
  readonly #salts: number[];

  constructor(floor: Float64Array, [maxX, maxY]: readonly [number, number], seed: number) {
    this.#floor = floor;
    this.#xCount = maxX + 1;
    this.#variables = maxX + maxY + 2;
    this.#salts = Array.from({ length: this.#variables }, (_, i) => scrambled(scrambled(seed + 1) + i) | 1);
  }

  blank(): State {
    const variables = this.#variables;
    return {
      values: new Float64Array(variables),
      flags: new Uint8Array(variables + this.#floor.length),
      fixed: new Int32Array(variables),
      attained: 0,
      key: 0,
    };
  }

  start(): State {
    const state = this.blank();
    state.values.fill(-Infinity)[0] = 0;
    this.fix(state, 0, 0);
    this.fix(state, 1, this.#xCount);
    return state;
  }

  /** Fixes a variable at its lower bound, after `count` others, and raises the bounds of the other side. */
  fix(state: State, count: number, variable: number): void {
    const { values, flags } = state;
    const floor = this.#floor;
    const variables = this.#variables;
    const [first, end] = variable < this.#xCount ? [this.#xCount, variables] : [0, this.#xCount];
    const shift = variable - this.#xCount;
    const value = values[variable];
    flags[variable] = 1;
    state.fixed[count] = variable;
    this.work += end - first;
    for (let other = first; other < end; other++) {
      // No pair may reach past the product's degree.
      const bound = other + shift < floor.length ? floor[other + shift] - value : Infinity;
      if (bound > values[other]) values[other] = bound;
      else if (bound === values[other] && flags[other] === 1 && flags[variables + other + shift] === 0) {
        flags[variables + other + shift] = 1;
        state.attained++;
      }
    }
  }

  /** How many open coefficients a variable would attain. */
  #gain({ values, flags, fixed }: State, count: number, variable: number): number {
    const xCount = this.#xCount;
    let gain = 0;
    this.work += count;
    for (let at = 0; at < count; at++) {
      const other = fixed[at];
      const k = variable + other - xCount;
      if (other < xCount !== variable < xCount && values[other] + values[variable] === this.#floor[k])
        gain += 1 - flags[this.#variables + k];
    }
    return gain;
  }

  /** Adds a state's moves, unless a coefficient that it looks at can no longer be attained. */
  addMoves(state: State, count: number, moves: Map<number, Move>): void {
    const { values, flags } = state;
    const floor = this.#floor;
    const xCount = this.#xCount;
    const variables = this.#variables;
    const candidates: number[] = [];
    let lag = 0;
    for (let k = flags.indexOf(0, variables) - variables, open = 0; k < floor.length && open < LOOKAHEAD; k++) {
      if (flags[variables + k] === 1) continue;
      open++;
      lag += k;
      const [first, last] = [Math.max(0, xCount + k - variables + 1), Math.min(k, xCount - 1)];
      let possible = false;
      this.work += last - first + 1;
      for (let i = first; i <= last; i++) {
        const j = xCount + k - i;
        if (values[i] + values[j] > floor[k]) continue;
        possible = true;
        if (flags[i] !== flags[j]) candidates.push(flags[i] === 1 ? j : i);
      }
      if (!possible) return;
    }
    for (const variable of candidates) {
      const mixed = Math.imul(this.#salts[variable], (values[variable] % 65521) + 65537);
      const key = (state.key + scrambled(mixed)) & 0x3fffffff;
      if (moves.has(key)) continue;
      moves.set(key, {
        from: state,
        variable,
        key,
        score: state.attained + this.#gain(state, count, variable) + (PROGRESS * lag) / LOOKAHEAD + key / 2 ** 40,
      });
    }
  }

  factorsOf({ values, flags }: State, range: number): Attempt['factors'] {
    const [x, y] = [
      [0, this.#xCount],
      [this.#xCount, this.#variables],
    ].map(([first, end]) => ({
      values: Array.from(values.subarray(first, flags.lastIndexOf(1, end - 1) + 1)),
      needed: (i: number): boolean => flags[first + i] === 1,
    }));
    return intoRange(x, y, range);
  }
}

/** `most` are the highest degrees that the factors may have. If they add up to more than the product's, it finds the split too. */
export function beamSearch(
  floor: Float64Array,
  most: readonly [number, number],
  range: number,
  width: number,
  budget: number,
  seed: number,
): Attempt {
  const beam = new Beam(floor, most, seed);
  let states = [beam.start()];
  let spare: State[] = [];
  for (let count = 2; states.length > 0 && beam.work < budget; count++) {
    const moves = new Map<number, Move>();
    for (const state of states) {
      if (state.attained !== floor.length) {
        beam.addMoves(state, count, moves);
        continue;
      }
      const factors = beam.factorsOf(state, range);
      if (factors) return { work: beam.work, factors };
    }
    const best = [...moves.values()].sort((a, b) => b.score - a.score).slice(0, width);
    const next = best.map(({ from, variable, key }) => {
      const state = spare.pop() ?? beam.blank();
      state.values.set(from.values);
      state.flags.set(from.flags);
      state.fixed.set(from.fixed);
      state.attained = from.attained;
      state.key = key;
      beam.fix(state, count, variable);
      return state;
    });
    spare = spare.concat(states);
    states = next;
    // Copying and sorting a state take about as long as looking at this many pairs.
    beam.work += next.length * 6 * floor.length;
  }
  return { work: beam.work };
}
