import type { Message } from '@tropsig/hash-to-poly';
import { briefly, checkOptions, type Polynomial, TropsigError } from '@tropsig/tropical-algebra';
import { passingPublicKey, type SecretKey } from './keys.js';
import { type Layout, misfit, type Polynomials } from './layout.js';
import { holds, synchronous } from './members.js';
import { Sampler } from './sampler.js';
import type { SchemeDefinition, SignOptions } from './scheme.js';

/** At toy sizes an honest signature can fail a step. For a few keys and messages, every one does. */
const MAX_DRAWS = 1000;

function checkNonces<Nonce extends string>(given: Partial<Polynomials<Nonce>>, layout: Layout<Nonce>): void {
  // One set of the paper's nonces serves all of its schemes, though v1 has no use for e.
  checkOptions(given, [...new Set(['u', 'v', 'e', ...layout.map(({ name }) => name)])] as Nonce[]);
  for (const slot of layout) {
    const problem = given[slot.name] !== undefined && misfit(given[slot.name], slot);
    if (problem) throw new TropsigError('ERR_INVALID_NONCE', `the nonce ${problem}`);
  }
}

export function sign<Name extends string, Nonce extends string>(
  scheme: SchemeDefinition<Name, Nonce>,
  message: Message,
  secretKey: SecretKey,
  options: SignOptions<Nonce> = {},
): Polynomials<Name> {
  checkOptions(options, ['nonces', 'sampler']);
  const { nonces: given, sampler = Sampler.system() } = options;
  return briefly(() => {
    const publicKey = synchronous('publicKeyOf', scheme.publicKeyOf?.(secretKey)) ?? passingPublicKey(secretKey);
    const layout = synchronous('nonceLayout', scheme.nonceLayout(secretKey));
    if (given !== undefined) checkNonces(given, layout);
    const P = synchronous('messagePolynomial', scheme.messagePolynomial(message, publicKey.params));

    for (let draws = 1; ; draws++) {
      const nonces = {} as Record<Nonce, Polynomial>;
      for (const { name, degree, max } of layout) nonces[name] = given?.[name] ?? sampler.polynomial(degree, max);
      const signature = synchronous('assemble', scheme.assemble(P, secretKey, nonces));
      const failed = synchronous('steps', scheme.steps(signature, P, publicKey)).find(
        (step) => !step.byConstruction && !holds(step),
      );
      // A copy: once a caller has kept many objects made at one place, V8 makes them in its old space, where each holds
      // on to its polynomials until a full collection. That slowed signing by half.
      if (!failed) return { ...signature };

      if (layout.every(({ name }) => given?.[name])) {
        throw new TropsigError(
          'ERR_SIGNING_FAILED',
          `the given nonces make a signature that fails step ${failed.step}`,
        );
      }
      if (draws === MAX_DRAWS) {
        const advice = 'use a larger degree or range';
        throw new TropsigError(
          'ERR_SIGNING_FAILED',
          `${draws} draws of nonces all fail step ${failed.step}; ${advice}`,
        );
      }
    }
  });
}
