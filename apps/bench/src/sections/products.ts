import { workload } from '../fixtures.js';
import { must, over, timeTasks } from '../measure.js';
import { duration, figureTable, type Result, type Target } from '../report.js';

/** The definition on typed arrays, one output at a time. */
function plainProduct(a: Int32Array, b: Int32Array): Int32Array {
  const out = new Int32Array(a.length + b.length - 1);
  for (let k = 0; k < out.length; k++) {
    let least = 0x7fffffff;
    for (let i = Math.max(0, k - b.length + 1), last = Math.min(k, a.length - 1); i <= last; i++) {
      const sum = a[i] + b[k - i];
      if (sum < least) least = sum;
    }
    out[k] = least;
  }
  return out;
}

export function products(): Result {
  const targets = (['v1', 'v2'] as const).map((id): Target => {
    const pairs = workload(id, 150, 512).cases.map(({ signature: { a, b } }) => [a, b]);
    const arrays = pairs.map((pair) => pair.map((polynomial) => Int32Array.from(polynomial.toArray())));
    must(
      pairs.every(([a, b], i) => a.multiply(b).toArray().join() === plainProduct(arrays[i][0], arrays[i][1]).join()),
    );
    const { kernel, plain } = timeTasks({
      kernel: over(pairs, ([a, b]) => a.multiply(b)),
      plain: over(arrays, ([a, b]) => plainProduct(a, b)),
    });
    const what = `a ⊗ b of a ${id} signature: \`multiply\` (${duration(kernel)}) against a plain loop (${duration(plain)})`;
    return { what, value: plain / kernel, goal: ['≥', 40], unit: '×' };
  });
  return { markdown: figureTable(targets), targets };
}
