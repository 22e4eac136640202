import { generateKeyPair, Sampler } from '@tropsig/scheme-core';
import { schemeById } from '../src/index.js';

/** One object of each type. The codec checks the length of a seal and not its meaning, so random bytes do. */
export function samples({ scheme = 'v2', sealed = false, seed = 'sample', ...options } = {}) {
  const { secretKey, publicKey } = generateKeyPair({ seed, ...options });
  const { params, x, y } = secretKey;
  const sampler = Sampler.seeded(seed);
  const seal = (length) => (sealed ? { seal: sampler.bytes(length) } : {});
  const polynomials = schemeById(scheme).sign(sampler.bytes(8), secretKey, { sampler });
  const fingerprint = sampler.bytes(32);
  const published = { type: 'public-key', scheme, params, polynomials: { m: publicKey.m }, ...seal(1952) };
  return {
    publicKey: published,
    secretKey: { type: 'secret-key', scheme, params, polynomials: { x, y }, fingerprint, ...seal(32) },
    signature: {
      type: 'signature',
      scheme,
      params,
      polynomials,
      fingerprint,
      ...(sealed ? { comment: '\ufeffé\u009b"\n𝕏' } : {}),
      ...seal(3309),
    },
    encrypted: {
      ...published,
      type: 'encrypted-secret-key',
      scrypt: { logN: 10, r: 8, p: 1 },
      salt: sampler.bytes(16),
      nonce: sampler.bytes(24),
      ciphertext: sampler.bytes(60),
    },
  };
}

/** A form that `toEqual` can compare, since a Polynomial's coefficients are private. */
export const plain = (object) => JSON.parse(JSON.stringify(object));

export const withCode = (code, text = '') => ({
  asymmetricMatch: (error) => error.code === code && error.message.includes(text),
});
