import { TropsigError } from '@tropsig/scheme-core';
import type { Attack } from '../attack.js';
import { doubleDivision } from './double-division.js';
import { keyRecovery } from './key-recovery.js';
import { malleability } from './malleability.js';
import { perturbation } from './perturbation.js';
import { rehashing } from './rehashing.js';
import { smallFactor } from './small-factor.js';
import { v2Perturbation } from './v2-perturbation.js';
import { zeroMask } from './zero-mask.js';

export const ATTACKS: readonly Attack[] = [
  malleability,
  perturbation,
  smallFactor,
  rehashing,
  doubleDivision,
  zeroMask,
  v2Perturbation,
  keyRecovery,
];

export function attackById(id: string): Attack {
  const attack = ATTACKS.find((it) => it.id === id);
  if (attack) return attack;
  throw new TropsigError('ERR_UNKNOWN_ATTACK', `the attack must be one of ${ATTACKS.map((it) => it.id).join(', ')}`);
}
