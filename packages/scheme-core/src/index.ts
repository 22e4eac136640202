export { checkParams, DEFAULT_PARAMS, type HashName, type Message, type Params } from '@tropsig/hash-to-poly';
export { TropsigError } from '@tropsig/tropical-algebra';
export { defineScheme, lazy } from './define.js';
export {
  checkPublicKey,
  generateKeyPair,
  type KeyOptions,
  type KeyPair,
  type PublicKey,
  publicKeyOf,
  type SecretKey,
} from './keys.js';
export {
  hasDegrees,
  hasRanges,
  type Layout,
  misfit,
  type Polynomials,
  publicKeyLayout,
  type Slot,
  secretKeyLayout,
} from './layout.js';
export { checkOptions } from './options.js';
export { Sampler, type Seed } from './sampler.js';
export type { Scheme, SchemeDefinition, SignOptions, Step, StepResult, Verdict } from './scheme.js';
