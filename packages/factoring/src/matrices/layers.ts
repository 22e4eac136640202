// A product of n × k and k × m matrices is the minimum of k layers x[i] + y[j], each nowhere below it.
//
// A layer is kept as bounds on the differences among x[0…], −y[0…] and zero, closed under shortest paths: entry (a, b)
// is the most that b can exceed a. So whether it can attain a cell, or does already, is one look-up.

import { Matrix } from '@tropsig/tropical-algebra';

type Layer = Float64Array;

export class Layers {
  work = 0;
  readonly #target: readonly number[][];
  readonly #size: number;
  readonly #layers: Layer[];

  /** No entry of the target may be outside [0, 2 · range], or there would be no layer at all. */
  constructor(target: readonly number[][], count: number, range: number) {
    const rows = target.length;
    const zero = rows + target[0].length;
    const bound = (a: number, b: number): number => {
      if (a === zero) return b < rows ? range : 0;
      if (b === zero) return a < rows ? 0 : range;
      return a < rows && b >= rows ? -target[a][b - rows] : Infinity;
    };
    const nodes = [...Array(zero + 1).keys()];
    const closed = Matrix.from(nodes.map((a) => nodes.map((b) => bound(a, b)))).star();
    this.#target = target;
    this.#size = zero + 1;
    const empty: Layer = new Float64Array(this.#size ** 2);
    for (const [a, row] of closed.toArray().entries()) empty.set(row, a * this.#size);
    this.#layers = Array(count).fill(empty);
  }

  /** The layer with the further bound x[i] + y[j] ≤ value, where `b` is j's node. */
  #attaining(layer: Layer, i: number, b: number, value: number): Layer {
    const size = this.#size;
    const tighter = layer.slice();
    this.work += size * size;
    for (let from = 0; from < size; from++) {
      const via = layer[from * size + b] + value;
      if (via >= layer[from * size + i]) continue;
      for (let to = 0; to < size; to++)
        tighter[from * size + to] = Math.min(layer[from * size + to], via + layer[i * size + to]);
    }
    return tighter;
  }

  /** The open cell that the fewest layers can still attain, if any is open. */
  #hardestCell(used: number): [i: number, j: number] | undefined {
    const rows = this.#target.length;
    const size = this.#size;
    let fewest = Infinity;
    let cell: [number, number] | undefined;
    for (let i = 0; i < rows; i++) {
      for (let b = rows; b < size - 1; b++) {
        const value = this.#target[i][b - rows];
        let ways = 0;
        for (let at = 0; at < used && ways < Infinity; at++) {
          const layer = this.#layers[at];
          if (layer[b * size + i] <= value) ways = Infinity;
          else if (layer[i * size + b] === -value) ways++;
        }
        this.work += used;
        if (ways < fewest) [fewest, cell] = [ways, [i, b - rows]];
      }
    }
    return cell;
  }

  /** Depth-first, trying only one layer that is still empty. Undefined once the budget is spent. */
  search(budget: number, used: number = 0): boolean | undefined {
    if (this.work >= budget) return undefined;
    const cell = this.#hardestCell(used);
    if (!cell) return true;
    const [i, j] = cell;
    const b = this.#target.length + j;
    const value = this.#target[i][j];
    for (let at = 0; at <= used && at < this.#layers.length; at++) {
      const layer = this.#layers[at];
      if (layer[i * this.#size + b] !== -value) continue;
      this.#layers[at] = this.#attaining(layer, i, b, value);
      const found = this.search(budget, Math.max(used, at + 1));
      if (found !== false) return found;
      this.#layers[at] = layer;
    }
    return false;
  }

  /** After a search that succeeded: each node as high as its layer allows. */
  factors(): [x: number[][], y: number[][]] {
    const rows = this.#target.length;
    const highest = this.#layers.map((layer) => Array.from(layer.subarray(-this.#size, -1)));
    return [
      this.#target.map((_, i) => highest.map((nodes) => nodes[i])),
      highest.map((nodes) => nodes.slice(rows).map((value) => 0 - value)),
    ];
  }
}
