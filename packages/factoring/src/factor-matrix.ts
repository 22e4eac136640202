import { checkCount, Matrix, TropsigError } from '@tropsig/tropical-algebra';
import { Layers } from './matrices/layers.js';
import { extentOf, type FactorOptions, type Result, settingsOf } from './options.js';

/** The search goes one call deeper for each cell. */
const MAX_SIDE = 48;

export type MatrixFactorisation = Result<Matrix>;

/**
 * Searches for x with `inner` columns and y with as many rows, with x ⊗ y = product. Its entries must be integers.
 *
 * @example
 * factorMatrix(Matrix.from([[0, 1], [2, 3]]), 1).status; // 'found'
 */
export function factorMatrix(product: Matrix, inner: number, options: FactorOptions = {}): MatrixFactorisation {
  const { range, budget } = settingsOf(options);
  checkCount('the inner size', inner, 1);
  if (Matrix.isMatrix(product) && Math.max(product.rows, product.columns, inner) > MAX_SIDE) {
    throw new TropsigError('ERR_TOO_LARGE', `factoring is limited to sizes of ${MAX_SIDE}`);
  }
  const rows = Matrix.isMatrix(product) ? product.toArray() : undefined;
  if (!rows?.every((row) => row.every(Number.isSafeInteger))) {
    throw new TropsigError('ERR_INVALID_ARGUMENT', 'factorMatrix takes a min-plus Matrix of integers, without ε');
  }
  if (range !== undefined && !rows.every((row) => row.every((entry) => entry >= 0 && entry <= 2 * range)))
    return { status: 'impossible', work: 0 };
  const { least, span } = range === undefined ? extentOf(rows.flat()) : { least: 0, span: range };

  const layers = new Layers(
    rows.map((row) => row.map((entry) => entry - least)),
    inner,
    span,
  );
  const found = layers.search(budget);
  if (!found) return { status: found === false ? 'impossible' : 'gave-up', work: layers.work };
  const [x, y] = layers.factors().map(Matrix.from);
  return { status: 'found', x: x.scale(least), y, work: layers.work };
}
