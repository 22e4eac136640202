import { TropsigError } from '@tropsig/scheme-core';
import type { AnyAttack, Attack } from '../attack.js';
import { hasPolynomialKey, isPolynomialScheme } from '../values.js';
import { doubleDivision } from './double-division.js';
import { keyRecovery } from './key-recovery.js';
import { malleability } from './malleability.js';
import { hasMatrixKey, ON_MATRICES } from './matrix.js';
import { perturbation } from './perturbation.js';
import { PROBES } from './probes.js';
import { rehashing } from './rehashing.js';
import { smallFactor } from './small-factor.js';
import { v2Perturbation } from './v2-perturbation.js';
import { zeroMask } from './zero-mask.js';

const ON_POLYNOMIALS = [malleability, perturbation, smallFactor, rehashing, doubleDivision, zeroMask, v2Perturbation];

const whyNot: Attack['whyNot'] = ({ scheme, publicKey }) =>
  isPolynomialScheme(scheme) && hasPolynomialKey(publicKey)
    ? undefined
    : 'it needs a scheme of polynomials, as defineScheme makes';

/** The attacks on schemes of polynomials and then, from `key-recovery` on, those that run on any scheme. */
export const ATTACKS: readonly Attack[] = [
  ...ON_POLYNOMIALS.map((attack) => ({ ...attack, whyNot })),
  ...([keyRecovery, ...PROBES] as Attack[]),
];

/** The attacks on the matrix scheme, and then those that run on any scheme. */
export const MATRIX_ATTACKS: readonly AnyAttack[] = [...ON_MATRICES, keyRecovery, ...PROBES];

export function attacksFor(publicKey: unknown): readonly AnyAttack[] {
  return hasMatrixKey(publicKey) ? MATRIX_ATTACKS : ATTACKS;
}

export function attackById(id: string): Attack {
  const attack = ATTACKS.find((it) => it.id === id);
  if (attack) return attack;
  throw new TropsigError('ERR_UNKNOWN_ATTACK', `the attack must be one of ${ATTACKS.map((it) => it.id).join(', ')}`);
}
