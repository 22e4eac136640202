// Checks of what callers pass, for every class.

import { TropsigError } from './error.js';

/** An array or a typed array. */
export function isList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || (ArrayBuffer.isView(value) && 'length' in value);
}

export function checkWhole(what: string, value: number): void {
  if (!Number.isSafeInteger(value) || value < 0)
    throw new TropsigError('ERR_INVALID_ARGUMENT', `${what} must be a whole number, 0 or more`);
}

export function notOne(kind: string): TropsigError {
  return new TropsigError('ERR_INVALID_ARGUMENT', `the operand must be a ${kind}; min-plus and max-plus do not mix`);
}
