export { checkParams, DEFAULT_PARAMS, type HashName, type Message, type Params } from '@tropsig/hash-to-poly';
export { checkOptions, TropsigError } from '@tropsig/tropical-algebra';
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
export { synchronous, warnOfIgnoredMembers } from './members.js';
export { Sampler, type Seed } from './sampler.js';
export type {
  DefinedScheme,
  Roles,
  Scheme,
  SchemeDefinition,
  SignatureScheme,
  SignOptions,
  Step,
  StepResult,
  Verdict,
} from './scheme.js';
export { KEY_SHAPES, type KeyShape } from './shapes.js';
export { type Verifier, verifierOf } from './verify.js';
