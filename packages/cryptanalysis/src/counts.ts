import { TropsigError } from '@tropsig/scheme-core';

export function checkCount(name: string, value: number, least: number): void {
  if (!Number.isSafeInteger(value) || value < least) {
    throw new TropsigError('ERR_INVALID_ARGUMENT', `${name} must be a whole number, ${least} or more`);
  }
}
