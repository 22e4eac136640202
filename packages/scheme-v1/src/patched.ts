import { type DefinedScheme, defineScheme } from '@tropsig/scheme-core';
import { type Name, v1 } from './v1.js';

/**
 * v1 with the two checks that followed Panny's attacks, as Minsun Kim's verifier has them.
 * They are not in the paper, so the names P1 and P2 are ours. It can still be forged.
 */
export const v1Patched: DefinedScheme<Name, 'u' | 'v'> = defineScheme({
  ...v1,
  id: 'v1-patched',

  steps(signature, P, publicKey) {
    const { a, b, n } = signature;
    return [
      ...v1.steps(signature, P, publicKey),
      {
        step: 'P1',
        rule: 'P divides a and b',
        holds: () => P.divides(a) && P.divides(b),
        byConstruction: true,
      },
      {
        step: 'P2',
        rule: 'neither M nor n divides a or b',
        holds: () => ![a, b].some((half) => publicKey.m.divides(half) || n.divides(half)),
      },
    ];
  },
});
