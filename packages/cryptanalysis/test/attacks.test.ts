import { decode, SCHEME_IDS, schemeById } from '@tropsig/codec';
import { generateKeyPair, Sampler } from '@tropsig/scheme-core';
import { v1 } from '@tropsig/scheme-v1';
import { v2 } from '@tropsig/scheme-v2';
import { SigningKey } from '@tropsig/signer';
import { describe, expect, test, vi } from 'vitest';
import { ATTACKS, attackById, audit, auditKey, auditSealed, forge, runAttack } from '../src/index.js';

const BREAKS = {
  v1: ['malleability', 'perturbation', 'small-factor', 'rehashing', 'double-division', 'key-recovery'],
  'v1-patched': ['malleability', 'perturbation', 'rehashing', 'double-division', 'key-recovery'],
  v2: ['malleability', 'zero-mask', 'v2-perturbation', 'key-recovery'],
  'v2-short': ['malleability', 'v2-perturbation', 'key-recovery'],
};
const FAILS = { v1: [], 'v1-patched': ['small-factor'], v2: [], 'v2-short': ['zero-mask'] };
for (const id of SCHEME_IDS) {
  BREAKS[id].push('changed-entry', 'equations');
  FAILS[id].push('replay', 'unrelated-key', 'near-message', 'junk', 'leaky-key', 'leaky-signature');
}
const withStatus = (rows, status) => rows.filter((row) => row.status === status).map((row) => row.attack);

const { secretKey, publicKey } = generateKeyPair({ seed: 'victim' });
const [message, other] = [Buffer.from('never signed'), Buffer.from('signed')];
const signed = [{ message: other, signature: v1.sign(other, secretKey, { sampler: Sampler.seeded('s') }) }];

describe.each(SCHEME_IDS)('%s', (id) => {
  test('the attacks that break it, fail on it, and do not apply', () => {
    const rows = audit(schemeById(id), { trials: 4 });
    expect([withStatus(rows, 'succeeded'), withStatus(rows, 'failed')]).toEqual([BREAKS[id], FAILS[id]]);
    expect(withStatus(rows, 'not-applicable')).toHaveLength(ATTACKS.length - BREAKS[id].length - FAILS[id].length);
  });

  test('sealed: the same attacks break the tropical part, and the seal rejects them all', () => {
    const rows = auditSealed(id, { trials: 4 });
    expect(withStatus(rows, 'succeeded')).toEqual(BREAKS[id]);
    expect(rows.map((row) => row.pastSeal)).toEqual(ATTACKS.map(() => 0));
  });

  test('an audit at the smallest size runs to its end', () => {
    expect(withStatus(audit(schemeById(id), { d: 4, r: 3, trials: 5 }), 'succeeded')).toContain('key-recovery');
  });
});

test('a forgery is accepted by a bare key, and reaches the seal of a sealed one', () => {
  const verdict = (seal) =>
    forge(attackById('zero-mask'), SigningKey.generate({ seed: 'k', seal }).verifyingKey, message).verification;
  expect(verdict(false)).toMatchObject({ valid: true });
  expect(verdict(true)).toMatchObject({
    valid: false,
    cause: 'seal',
    reason: expect.stringContaining('does not verify'),
  });
});

test('if a seal held for anything, the audit would count each success as past it', () => {
  const key = SigningKey.generate({ seed: 'k' });
  const { publicKey } = key.verifyingKey;
  const verify = (signature, text) => ({ valid: v2.verify(decode(signature).polynomials, text, publicKey) });
  const signed = [{ message: other, signature: key.sign(other, { seed: 's' }) }];
  const rows = auditKey(
    { ...key.verifyingKey, publicKey, verify },
    { trials: 2, attacks: ['malleability', 'zero-mask'], signed },
  );
  expect(rows.map(({ pastSeal }) => pastSeal)).toEqual([2, 2]);
});

test("success is the scheme's own verifier's to give", () => {
  expect(runAttack(attackById('zero-mask'), { ...v2, verify: () => false }, publicKey, message).status).toBe('failed');
});

test('an attack sees the public key, and signatures only if it needs them', () => {
  const candidates = vi.fn(() => []);
  runAttack({ ...attackById('perturbation'), candidates }, v1, { ...secretKey, ...publicKey }, message, { signed });
  const [[target]] = candidates.mock.calls;
  expect([Object.keys(target.publicKey), target.signed]).toEqual([['params', 'm'], []]);
});

test('replaying an honest signature is no success', () => {
  const replay = { ...attackById('malleability'), candidates: (target) => [target.signed[0].signature] };
  expect(runAttack(replay, v1, publicKey, message, { signed }).status).toBe('failed');
  expect(() => runAttack(attackById('rehashing'), v1, publicKey, other, { signed })).toThrow('already signed');
});

test('a message that is already signed is refused before the attack does any work', () => {
  const candidates = vi.fn(() => []);
  const attack = { ...attackById('rehashing'), candidates };
  expect(() => runAttack(attack, v1, publicKey, other, { signed })).toThrow('already signed');
  expect(candidates).not.toHaveBeenCalled();
});

test('a key audit reports missing signatures, refuses wrong ones, and tells its progress', () => {
  const key = SigningKey.generate({ seed: 'k', scheme: 'v1', seal: false });
  const onProgress = vi.fn();
  expect(withStatus(auditKey(key.verifyingKey, { trials: 2, onProgress }), 'needs-signature')).toEqual([
    'malleability',
    'rehashing',
    'replay',
    'changed-entry',
    'leaky-signature',
    'extremes',
  ]);
  expect(onProgress).toHaveBeenLastCalledWith(34, 34);
  expect(() => auditKey(key.verifyingKey, { signed: [{ message, signature: key.sign(other) }] })).toThrow(
    'does not verify',
  );
});

test('a key audit shows an attack every signature that it was given', () => {
  const key = SigningKey.generate({ seed: 'k', scheme: 'v1', seal: false });
  const signed = [1, 2, 3].map((it) => ({ message: Buffer.of(it), signature: key.sign(Buffer.of(it), { seed: 's' }) }));
  const candidates = vi.fn(() => []);
  auditKey(key.verifyingKey, { trials: 1, signed, attacks: [{ ...attackById('rehashing'), candidates }] });
  expect(candidates.mock.calls[0][0].signed).toHaveLength(3);
});
