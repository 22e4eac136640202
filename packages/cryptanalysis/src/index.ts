export {
  type Factorisation,
  type FactorOptions,
  factor,
  factorMatrix,
  type MatrixFactorisation,
} from '@tropsig/factoring';
export type { AnyAttack, Attack, Signed, Target } from './attack.js';
export { ATTACKS, attackById, MATRIX_ATTACKS } from './attacks/index.js';
export { type AuditOptions, audit, auditKey, auditSealed, type KeyAuditOptions } from './audit.js';
export { type Forgery, forge } from './forge.js';
export { type Recovery, type RecoveryOptions, recoverSecretKey, searchSecretKey } from './recover.js';
export { type AuditResult, auditResult } from './result.js';
export { type AttackOptions, type AttackResult, attacksOn, type NoForgery, runAttack } from './run.js';
export type { AuditRow, TrialOptions } from './trials.js';
