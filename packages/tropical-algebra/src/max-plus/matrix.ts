import { notOne } from '../arguments.js';
import type { Fraction } from '../exact.js';
import { Matrix as MinPlus } from '../matrix.js';
import { printRows } from '../print.js';
import { negated, negatedFraction } from './mirror.js';

/**
 * An immutable matrix over the max-plus semiring, where ⊕ is `max`, ⊗ is `+` and ε is −Infinity.
 *
 * @example
 * Matrix.from([[2, 5], [3, 3]]).eigenvalue().value; // 4
 */
export class Matrix {
  readonly #mirror: MinPlus;

  private constructor(mirror: MinPlus) {
    this.#mirror = mirror;
  }

  /** Whether a value is a max-plus Matrix. */
  static isMatrix(value: unknown): value is Matrix {
    return typeof value === 'object' && value !== null && #mirror in value;
  }

  static #of(operand: Matrix): MinPlus {
    if (Matrix.isMatrix(operand)) return operand.#mirror;
    throw notOne('max-plus Matrix');
  }

  /** From its rows, which are copied. null is ε, as in JSON. */
  static from(rows: readonly ArrayLike<number | null>[]): Matrix {
    return new Matrix(MinPlus.fromNegated(rows));
  }

  /** The unit of ⊗: 0 on the diagonal, and ε elsewhere. */
  static identity(size: number): Matrix {
    return new Matrix(MinPlus.identity(size));
  }

  get rows(): number {
    return this.#mirror.rows;
  }

  get columns(): number {
    return this.#mirror.columns;
  }

  entry(row: number, column: number): number {
    return negated(this.#mirror.entry(row, column));
  }

  /** this ⊕ other: the maximum, entry by entry. */
  add(other: Matrix): Matrix {
    return new Matrix(this.#mirror.add(Matrix.#of(other)));
  }

  /** this ⊗ other: entry (i, j) is the greatest this[i][k] + other[k][j]. */
  multiply(other: Matrix): Matrix {
    return new Matrix(this.#mirror.multiply(Matrix.#of(other)));
  }

  /** constant ⊗ this: the constant is added throughout. */
  scale(constant: number): Matrix {
    return new Matrix(this.#mirror.scale(negated(constant)));
  }

  /** this ⊗ … ⊗ this. The power 0 is the unit of ⊗. */
  power(exponent: number): Matrix {
    return new Matrix(this.#mirror.power(exponent));
  }

  equals(other: Matrix): boolean {
    return this.#mirror.equals(Matrix.#of(other));
  }

  transpose(): Matrix {
    return new Matrix(this.#mirror.transpose());
  }

  /** The greatest x for which no entry of divisor ⊗ x is above this. */
  residual(divisor: Matrix): Matrix {
    return new Matrix(this.#mirror.residual(Matrix.#of(divisor)));
  }

  /** The greatest x with this ⊗ x = b, or undefined if there is none. */
  solve(b: Matrix): Matrix | undefined {
    const x = this.#mirror.solve(Matrix.#of(b));
    return x && new Matrix(x);
  }

  /** The length of every longest path. A positive cycle throws ERR_NEGATIVE_CYCLE, the code of its mirror image. */
  star(): Matrix {
    return new Matrix(this.#mirror.star());
  }

  /** The greatest mean weight of a cycle, or ε if there is no cycle. */
  eigenvalue(): Fraction {
    return negatedFraction(this.#mirror.eigenvalue());
  }

  /** A column v, not all ε, with this ⊗ v = eigenvalue ⊗ v. */
  eigenvector(): Matrix {
    return new Matrix(this.#mirror.eigenvector());
  }

  /** The greatest sum over permutations. */
  determinant(): number {
    return negated(this.#mirror.determinant());
  }

  /** The column of each row in a permutation that gives the determinant, unless that is ε. */
  assignment(): number[] | undefined {
    return this.#mirror.assignment();
  }

  toArray(): number[][] {
    return this.#mirror.toArray().map((row) => row.map(negated));
  }

  toString(): string {
    return printRows(this.toArray());
  }

  toJSON(): number[][] {
    return this.toArray();
  }

  /** @internal */
  [Symbol.for('nodejs.util.inspect.custom')](): string {
    return `max-plus Matrix {\n${this.toString()}\n}`;
  }
}
