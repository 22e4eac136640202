import type { Message } from '@tropsig/hash-to-poly';
import { generateKeyPair, type PublicKey } from './keys.js';
import type { Polynomials } from './layout.js';
import { checkMembers, markDerived, synchronous } from './members.js';
import type { DefinedScheme, SchemeDefinition } from './scheme.js';
import { sign } from './sign.js';
import { stepsFor, verifierOf } from './verify.js';

/**
 * Makes a Scheme from its definition. A Scheme is itself a definition, so one can be spread to make a variant.
 *
 * @example
 * const stricter = defineScheme({ ...v1, id: 'stricter', steps: (...input) => [...v1.steps(...input), mine(...input)] });
 */
export function defineScheme<Name extends string, Nonce extends string>(
  definition: SchemeDefinition<Name, Nonce>,
): DefinedScheme<Name, Nonce> {
  checkMembers(definition);
  const scheme: DefinedScheme<Name, Nonce> = {
    ...definition,
    generateKeyPair: (options = {}) =>
      definition.generateKeyPair
        ? synchronous('generateKeyPair', definition.generateKeyPair(options))
        : generateKeyPair(options),
    sign: (message, secretKey, options) => sign(definition, message, secretKey, options),
    ...verifierOf((signature: Polynomials<Name>, message: Message, publicKey: PublicKey) =>
      stepsFor(definition, signature, message, publicKey),
    ),
  };
  markDerived(scheme);
  return Object.freeze(scheme);
}

/** Computes a value when it is first needed, so that the steps of one verification can share a product. */
export function lazy<Value extends object>(compute: () => Value): () => Value {
  let value: Value | undefined;
  return () => {
    value ??= compute();
    return value;
  };
}
