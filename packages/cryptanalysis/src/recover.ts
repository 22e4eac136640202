import { checkOptions, checkPublicKey, type PublicKey, type SecretKey } from '@tropsig/scheme-core';
import { checkCount } from '../counts.js';
import { DEFAULT_BUDGET, factor } from './factor.js';

export interface RecoveryOptions {
  /** As for `factor`, shared among all the splits of the degree. By default 10^9 or 500·d², whichever is more. */
  readonly budget?: number;
}

export type Recovery = { readonly work: number } & (
  | { readonly status: 'found'; readonly secretKey: SecretKey }
  | { readonly status: 'impossible' | 'gave-up' }
);

/**
 * The degrees that the shorter factor could have, from d down to 1. For a split into s and t,
 * M[s] + M[t] ≤ (X[s] + Y[0]) + (X[0] + Y[t]) = M[0] + M[2d]. With zeroed ends, that gives the split away.
 */
function possibleSplits({ m, params: { d } }: PublicKey): number[] {
  const ends = m.coefficient(0) + m.coefficient(2 * d);
  return Array.from({ length: d }, (_, i) => d - i).filter((s) => m.coefficient(s) + m.coefficient(2 * d - s) <= ends);
}

/** Like `recoverSecretKey`, but tells a public key that has no secret key from a search that gave up. */
export function searchSecretKey(publicKey: PublicKey, options: RecoveryOptions = {}): Recovery {
  checkOptions(options, ['budget']);
  checkPublicKey(publicKey);
  const { m, params } = publicKey;
  const { d, r } = params;
  const { budget = Math.max(DEFAULT_BUDGET, 500 * d * d) } = options;
  checkCount('budget', budget, 0);

  // A wrong split can take far longer to refute than the right one takes to solve. So every split gets an allowance
  // that grows from round to round. Splits that key generation never picks get less, and wait until it is worth using.
  const firstAllowance = 8 * d * d;
  let open = possibleSplits(publicKey);
  let work = 0;
  for (let allowance = firstAllowance; open.length > 0; allowance *= 4) {
    const undecided: number[] = [];
    for (const split of open) {
      const share = 4 * split >= 3 * d ? allowance : allowance / 16;
      if (work >= budget) return { status: 'gave-up', work };
      const result =
        share < firstAllowance
          ? undefined
          : factor(m, [split, 2 * d - split], { range: r, budget: Math.min(share, budget - work) });
      work += result?.work ?? 0;
      if (result?.status === 'found') return { status: 'found', secretKey: { params, x: result.x, y: result.y }, work };
      if (result?.status !== 'impossible') undecided.push(split);
    }
    open = undecided;
  }
  return { status: 'impossible', work };
}

/**
 * A secret key for a public key, by factoring M. It need not be the original, and signs just as well.
 * Undefined if there is none, or once the budget is spent.
 *
 * @example
 * v2.verify(v2.sign(message, recoverSecretKey(publicKey)), message, publicKey); // true
 */
export function recoverSecretKey(publicKey: PublicKey, options: RecoveryOptions = {}): SecretKey | undefined {
  const recovery = searchSecretKey(publicKey, options);
  return recovery.status === 'found' ? recovery.secretKey : undefined;
}
