// The shapes and ranges of the scheme's matrices.

import type { Sampler } from '@tropsig/scheme-core';
import { Matrix, TropsigError } from '@tropsig/tropical-algebra';

export type MatrixSecretKey = Readonly<Record<'x' | 'y', Matrix>>;
export type MatrixPublicKey = Readonly<Record<'t', Matrix>>;
export type MatrixSignature = Readonly<Record<'a' | 'b' | 'p' | 'r' | 's', Matrix>>;

type Slot = readonly [rows: number, columns: number, max: number];

export const TALL: Slot = [8, 7, 255];
export const WIDE: Slot = [7, 8, 255];
export const PRODUCT: Slot = [8, 8, 510];

export function fromBytes(bytes: Uint8Array, [rows, columns]: Slot): Matrix {
  return Matrix.from(Array.from({ length: rows }, (_, i) => bytes.subarray(i * columns, (i + 1) * columns)));
}

export function random(slot: Slot, sampler: Sampler): Matrix {
  return fromBytes(sampler.bytes(slot[0] * slot[1]), slot);
}

export function fits(value: unknown, [rows, columns, max]: Slot): boolean {
  if (!Matrix.isMatrix(value) || value.rows !== rows || value.columns !== columns) return false;
  return value.toArray().every((row) => row.every((entry) => Number.isInteger(entry) && entry >= 0 && entry <= max));
}

export function checkKey(name: string, value: unknown, slot: Slot): void {
  if (fits(value, slot)) return;
  throw new TropsigError(
    'ERR_INVALID_KEY',
    `${name} must be a ${slot[0]} × ${slot[1]} Matrix of integers in [0, ${slot[2]}]`,
  );
}
