import { TropsigError } from '@tropsig/scheme-core';
import { FORMAT_VERSION } from './objects.js';

export function malformed(message: string): TropsigError {
  return new TropsigError('ERR_MALFORMED', message);
}

export function truncated(detail: string): TropsigError {
  return new TropsigError('ERR_TRUNCATED', `truncated: ${detail}`);
}

export function checkVersion(version: unknown): void {
  if (version === FORMAT_VERSION) return;
  if (typeof version !== 'number' || !Number.isInteger(version) || version < FORMAT_VERSION) {
    throw malformed(`the format version must be the number ${FORMAT_VERSION}`);
  }
  const message = `format version ${version} is newer than this release reads (${FORMAT_VERSION}); upgrade tropsig`;
  throw new TropsigError('ERR_UNSUPPORTED_VERSION', message);
}
