export type { Attack, Signed, Target } from './attack.js';
export { ATTACKS, attackById } from './attacks/index.js';
export { type AuditOptions, audit, auditKey, auditSealed, type KeyAuditOptions } from './audit.js';
export { type Factorisation, type FactorOptions, factor } from './factoring/factor.js';
export { type Recovery, type RecoveryOptions, recoverSecretKey, searchSecretKey } from './factoring/recover.js';
export { type Forgery, forge } from './forge.js';
export { type AttackOptions, type AttackResult, type NoForgery, runAttack } from './run.js';
export type { AuditRow, TrialOptions } from './trials.js';
