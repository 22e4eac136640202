import { decode, SCHEME_IDS, type SchemeId } from '@tropsig/codec';
import { HASHES, type HashName } from '@tropsig/hash-to-poly';
import { generateKeyPair, KEY_SHAPES, type KeyShape } from '@tropsig/scheme-core';
import { SigningKey } from '@tropsig/signer';
import { byId, fillSelect, input, on, say } from '../dom.js';
import { Plots, pointsOf } from '../plots.js';
import type { Store } from '../state.js';

const RANGES = Array.from({ length: 15 }, (_, i) => 2 ** (i + 2) - 1);

export function keyPanel(store: Store): void {
  const plots = new Plots(byId('key-plots'));

  fillSelect('shape', KEY_SHAPES, 'uniform');
  // Each shape has a range that suits it.
  on('shape', 'change', 'key-error', () => {
    fillSelect('range', RANGES, generateKeyPair({ d: 4, shape: input('shape').value as KeyShape }).publicKey.params.r);
  });

  on('key-form', 'submit', 'key-error', () => {
    const signer = SigningKey.generate({
      scheme: input('scheme').value as SchemeId,
      d: input('degree').valueAsNumber,
      r: Number(input('range').value),
      hash: input('hash').value as HashName,
      shape: input('shape').value as KeyShape,
      seal: input('mode').value === 'sealed',
    });
    store.update({
      key: signer.verifyingKey,
      signer,
      signerFile: undefined,
      original: undefined,
      signature: undefined,
    });
  });

  store.watch(['key'], ({ key, signer }) => {
    fillSelect('scheme', SCHEME_IDS, key.scheme);
    fillSelect('range', RANGES, key.params.r);
    fillSelect('hash', HASHES, key.params.hash);
    for (const family of ['v1', 'v2']) byId(`formulas-${family}`).hidden = !key.scheme.startsWith(family);
    input('degree').valueAsNumber = key.params.d;
    input('mode').value = key.sealed ? 'sealed' : 'bare';
    const mode = key.sealed ? 'sealed with ML-DSA-65' : 'bare, so anyone can forge its signatures';
    say(
      byId('key-summary'),
      `${signer ? 'Key' : 'Public key'} ${key.fingerprint.slice(0, 16)}: ${key.scheme}, ${mode}.`,
    );

    const secret = signer ? Object.entries(decode(signer.encode(), 'secret-key').polynomials) : [];
    plots.show([
      ...secret.map(([name, polynomial]) => ({
        title: `${name.toUpperCase()} (secret)`,
        points: pointsOf(polynomial),
      })),
      { title: 'M = X ⊗ Y (public)', points: pointsOf(key.publicKey.m) },
    ]);
  });
}
