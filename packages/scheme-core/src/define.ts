import type { Scheme, SchemeDefinition } from './scheme.js';
import { sign } from './sign.js';
import { resultsOf, stepsFor, verdictOf } from './verify.js';

/**
 * Makes a Scheme from its definition. A Scheme is itself a definition, so one can be spread to make a variant.
 *
 * @example
 * const stricter = defineScheme({ ...v1, id: 'stricter', steps: (...input) => [...v1.steps(...input), mine(...input)] });
 */
export function defineScheme<Name extends string, Nonce extends string>(
  definition: SchemeDefinition<Name, Nonce>,
): Scheme<Name, Nonce> {
  const scheme: Scheme<Name, Nonce> = {
    ...definition,
    sign: (message, secretKey, options) => sign(definition, message, secretKey, options),
    verify: (signature, message, publicKey) => scheme.check(signature, message, publicKey).valid,
    check: (signature, message, publicKey) => verdictOf(stepsFor(definition, signature, message, publicKey)),
    explain: (signature, message, publicKey) => resultsOf(stepsFor(definition, signature, message, publicKey)),
  };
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
