import { exact } from '../exact.js';
import type { Entries } from './entries.js';

/**
 * The column of each row in a permutation with the least sum, or undefined if every one takes an ε. It is the
 * Hungarian method: each row in turn gets a column along a shortest path, under potentials that keep every edge at 0 or more.
 */
export function assignment({ values, rows: n }: Entries): number[] | undefined {
  const rowPotential = new Float64Array(n);
  // Column n stands for the row that is being placed.
  const columnPotential = new Float64Array(n + 1);
  const rowOf = new Int32Array(n + 1).fill(-1);
  const cameFrom = new Int32Array(n);
  const slack = new Float64Array(n);
  const reached = new Uint8Array(n + 1);

  for (let placed = 0; placed < n; placed++) {
    rowOf[n] = placed;
    slack.fill(Infinity);
    reached.fill(0);
    let column = n;
    while (rowOf[column] >= 0) {
      reached[column] = 1;
      const row = rowOf[column];
      let [least, nearest] = [Infinity, -1];
      for (let j = 0; j < n; j++) {
        if (reached[j]) continue;
        const cost = exact(exact(values[row * n + j] - rowPotential[row]) - columnPotential[j]);
        if (cost < slack[j]) {
          slack[j] = cost;
          cameFrom[j] = column;
        }
        // Among equals, a free column ends the path at once.
        if (slack[j] < least || (slack[j] === least && rowOf[j] < 0)) {
          least = slack[j];
          nearest = j;
        }
      }
      if (least === Infinity) return undefined;
      for (let j = 0; j <= n; j++) {
        if (reached[j]) rowPotential[rowOf[j]] = exact(rowPotential[rowOf[j]] + least);
        if (j === n) break;
        if (reached[j]) columnPotential[j] = exact(columnPotential[j] - least);
        else slack[j] = exact(slack[j] - least);
      }
      column = nearest;
    }
    for (; column !== n; column = cameFrom[column]) rowOf[column] = rowOf[cameFrom[column]];
  }
  const columns = new Array<number>(n);
  for (let j = 0; j < n; j++) columns[rowOf[j]] = j;
  return columns;
}

export function determinant(a: Entries): number {
  return assignment(a)?.reduce((sum, j, i) => exact(sum + a.values[i * a.rows + j]), 0) ?? Infinity;
}
