// Each condition of a success, and of the one-word result, alone.
import { describe, expect, test, vi } from 'vitest';
import { isSameMessage } from '../src/audit/judge.js';
import { audit, auditAsync, auditResult, runAttack } from '../src/index.js';

const [wanted, old] = [Uint8Array.of(1), Uint8Array.of(2)];
const lock = { generateKeyPair: ({ seed }) => ({ secretKey: seed, publicKey: seed }), sign: () => 'honest' };
const open = { ...lock, verify: (signature) => ['honest', 'good'].includes(signature) };
const signed = [{ message: old, signature: 'honest' }];
const offering = (offers, more = {}) => ({
  id: 'mine',
  needs: 'public-key',
  goal: 'new-message',
  candidates: typeof offers === 'function' ? offers : () => offers,
  ...more,
});
const judged = (attack, scheme = open, options = {}) =>
  runAttack(attack, scheme, 'key', wanted, { signed, ...options });
const throwing = (error) => () => {
  throw error;
};

describe('a success', () => {
  test('is the first candidate that the verifier accepts', () => {
    const verify = vi.fn(open.verify);
    const result = judged(offering(['bad', 'good', 'honest']), { ...lock, verify });
    expect(result).toEqual({ status: 'succeeded', attempts: 2, message: wanted, signature: 'good' });
    expect(verify.mock.calls).toEqual([
      ['bad', wanted, 'key'],
      ['good', wanted, 'key'],
    ]);
  });

  test.each([false, undefined, null, 0, ''])('does not follow from the verdict %j', (verdict) => {
    expect(judged(offering(['good']), { ...lock, verify: () => verdict }).status).toBe('failed');
  });

  test.each([1, 'true', { valid: false }])('does not follow from the verdict %j, which is an error', (verdict) => {
    const attack = offering(['good'], { expectsErrors: true });
    expect(() => judged(attack, { ...lock, verify: () => verdict })).toThrow('must return true or false');
  });

  test('does not follow from a promise, even for an attack that expects errors', () => {
    const attack = offering(['good'], { expectsErrors: true });
    expect(() => judged(attack, { ...lock, verify: async () => true })).toThrow('verify returned a promise');
  });

  test('may take the last attempt, and no later one', () => {
    const statusWith = (attempts) => judged(offering(['bad', 'bad', 'good']), open, { attempts }).status;
    expect([3, 2].map(statusWith)).toEqual(['succeeded', 'failed']);
  });

  test.each([undefined, null])('is never %s, which uses up an attempt', (nothing) => {
    expect(judged(offering([nothing, 0]), { ...lock, verify: () => true })).toMatchObject({
      attempts: 2,
      signature: 0,
    });
  });

  test('of a chosen message needs one that was not signed', () => {
    const choosing = (message) =>
      offering([{ message, signature: 'good' }], { choosesMessage: true, needs: 'signature' });
    expect(judged(choosing(Uint8Array.of(3)))).toMatchObject({ status: 'succeeded', message: Uint8Array.of(3) });
    expect(judged(choosing(Buffer.from(old)))).toEqual({ status: 'failed', reason: 'it came to no new candidate' });
  });

  test('of a chosen message needs one that the owner was not asked for', () => {
    const asking = (message) =>
      offering(({ askOwner }) => [{ message, signature: askOwner(old) }], { choosesMessage: true });
    const rows = audit(open, { trials: 1, attacks: [asking(old), asking(wanted)] });
    expect(rows.map(({ status }) => status)).toEqual(['failed', 'succeeded']);
  });

  test('of a chosen message is none of several that the owner was asked for, even in one buffer', () => {
    function* candidates({ askOwner }) {
      const buffer = new Uint8Array(1);
      const answers = [1, 2, 3].map((byte) => ({
        message: Uint8Array.of(byte),
        signature: askOwner(buffer.fill(byte)),
      }));
      yield* answers;
    }
    const attacks = [offering(candidates, { choosesMessage: true })];
    expect(audit(open, { trials: 1, attacks })).toMatchObject([{ status: 'failed' }]);
  });

  test('as a second signature is for the signed message, and differs from every honest one', () => {
    const again = (signature) => offering([signature], { goal: 'new-signature', needs: 'signature' });
    expect(judged(again('good'))).toMatchObject({ status: 'succeeded', message: old });
    expect(judged(again('honest')).status).toBe('failed');
    expect(judged(again('good'), open, { signed: [...signed, { message: wanted, signature: 'good' }] }).status).toBe(
      'failed',
    );
  });
});

describe('a failure', () => {
  test.each([
    ['the verifier threw an error at every candidate', ['odd', 'odd']],
    ['the verifier rejected its last candidate', ['bad', 'odd']],
    ['it came to no new candidate', []],
  ])('says "%s" of %j, where odd ones make the verifier throw', (reason, offers) => {
    const verify = (signature) => signature === 'odd' && null.length;
    expect(judged(offering(offers, { expectsErrors: true }), { ...lock, verify })).toEqual({
      status: 'failed',
      reason,
    });
  });

  test.each([
    ['it came to no new candidate', [], open],
    ['the verifier rejected its last candidate', ['bad'], open],
    ['step b rejected its last candidate', ['a', 'b'], { ...open, check: (it) => ({ step: `step ${it}` }) }],
    ['the verifier rejected its last candidate', ['a'], { ...open, check: throwing(new Error('odd')) }],
  ])('says "%s" of %j', (reason, offers, scheme) => {
    expect(judged(offering(offers), scheme)).toEqual({ status: 'failed', reason });
  });

  test.each([
    ['failed', 'why'],
    ['not-applicable', { notApplicable: 'why' }],
  ])('is %s if the attack returns %j', (status, ending) => {
    function* candidates() {
      yield 'bad';
      return ending;
    }
    expect(judged(offering(candidates))).toEqual({ status, reason: 'why' });
    expect(audit(open, { trials: 2, attacks: [offering(candidates)] })[0].trials).toBe(status === 'failed' ? 2 : 0);
  });

  test('names the parts that the attack borrowed', () => {
    const scheme = { ...lock, sign: () => ({ a: 1, y: 2, z: 3 }), verify: ({ a, y }) => a === 5 && y === 2 };
    const building = (a) => judged(offering([{ a }], { shape: ['a'] }), scheme);
    expect(building(5)).toMatchObject({ status: 'succeeded', signature: { a: 5, y: 2, z: 3 } });
    expect(building(4).reason).toBe(
      'the verifier rejected its last candidate; it does not build y or z, and borrowed that',
    );
  });

  test('follows from a verifier that throws only if the attack expects errors', () => {
    const scheme = { ...lock, verify: throwing(new Error('odd')) };
    expect(judged(offering(['good'], { expectsErrors: true }), scheme).status).toBe('failed');
    expect(() => judged(offering(['good']), scheme)).toThrow('odd');
  });
});

test.each([
  ['none', {}, 0],
  ['one', { welcomesSignature: true }, 1],
  ['all', { needs: 'signature' }, 2],
  ['none, though its goal is a second one', { goal: 'new-signature' }, 0],
])('of the honest signatures, an attack may see %s', (_, members, count) => {
  const candidates = vi.fn(() => []);
  judged(offering(candidates, members), open, { signed: [...signed, ...signed] });
  expect(candidates.mock.calls[0][0].signed).toHaveLength(count);
});

test.each([
  ['needs-signature', { needs: 'signature' }],
  ['succeeded', { welcomesSignature: true }],
])('without an honest signature, the status is %s for %j', (status, members) => {
  expect(judged(offering(['good'], members), open, { signed: [] }).status).toBe(status);
});

test('each trial has a key of its own, so a weak key that is not the first is found', () => {
  const keys = new Set();
  const candidates = ({ publicKey }) => (keys.add(publicKey).size === 3 ? ['good'] : []);
  expect(audit(open, { trials: 3, attacks: [offering(candidates)] })).toMatchObject([
    { status: 'succeeded', trials: 3, successes: 1 },
  ]);
});

test.each([2, 150])('an audit gives an attack the whole of its budget, and of %i attempts', (attempts) => {
  const candidates = ({ budget }) => [...Array(budget).fill('bad'), 'good'];
  const statusWith = (budget) =>
    audit(open, { trials: 1, attempts, budget, attacks: [offering(candidates)] })[0].status;
  expect([attempts - 1, attempts].map(statusWith)).toEqual(['succeeded', 'failed']);
});

test('an attack is closed when it has been judged', () => {
  const closed = vi.fn();
  function* candidates() {
    try {
      yield 'good';
    } finally {
      closed();
    }
  }
  judged(offering(candidates));
  expect(closed).toHaveBeenCalledOnce();
});

test("each of a user's own attacks is run", () => {
  const ownAttacks = ['a', 'b', 'c'].map((id) => offering(['good'], { id }));
  expect(audit(open, { trials: 1, ownAttacks }).slice(-3)).toMatchObject(
    ownAttacks.map(({ id }) => ({ attack: id, status: 'succeeded' })),
  );
});

test.each([1, 2, 3])('an audit stops if honest signature %i does not verify', (bad) => {
  let count = 0;
  const scheme = { ...open, sign: () => (++count === bad ? 'bad' : 'honest') };
  const attacks = [offering([], { needs: 'signature' })];
  expect(() => audit(scheme, { trials: 1, attempts: 3, attacks })).toThrow('an honest signature does not verify');
});

test('candidates that are no list are an error', () => {
  expect(() => judged(offering(() => 7))).toThrow('the candidates of mine must be a list or a generator');
});

test.each([
  ['a promise of a list', async () => ['bad', 'good']],
  ['a list of promises', () => ['bad', 'good'].map(async (it) => it)],
  [
    'an async generator',
    async function* () {
      yield* ['bad', 'good'];
    },
  ],
])('only auditAsync waits for %s', async (_, candidates) => {
  const options = { trials: 1, attacks: [offering(candidates)] };
  expect(await auditAsync(open, options)).toMatchObject([{ successes: 1, firstAttempt: 0 }]);
  expect(() => audit(open, options)).toThrow('candidates returned a promise');
});

test.each([
  ['bytes of two classes', Buffer.of(1, 2), Uint8Array.of(1, 2), true],
  ['one other byte', Uint8Array.of(1, 2), Uint8Array.of(1, 3), false],
  ['a prefix', Uint8Array.of(1), Uint8Array.of(1, 2), false],
  ['equal digests', { digest: Uint8Array.of(1) }, { digest: Uint8Array.of(1) }, true],
  ['other digests', { digest: Uint8Array.of(1) }, { digest: Uint8Array.of(2) }, false],
  ['bytes and a digest', Uint8Array.of(), { digest: Uint8Array.of() }, false],
])('whether two messages are one: %s', (_, a, b, expected) => expect(isSameMessage(a, b)).toBe(expected));

const row = (goal, trials, successes, pastSeal?) => ({ goal, trials, successes, pastSeal });
test.each([
  ['broken', 'one forgery', [row('new-message', 9, 1)]],
  ['broken', 'a forgery beside a second signature', [row('new-signature', 1, 1), row('new-message', 1, 1)]],
  ['broken', 'a forgery past the seal', [row('new-message', 2, 2, 1)]],
  ['malleable', 'a second signature beside a failure', [row('new-signature', 1, 1), row('new-message', 1, 0)]],
  ['undecided', 'forgeries that the seal stops', [row('new-message', 2, 2, 0)]],
  ['undecided', 'one failure beside an attack that did not run', [row('new-message', 0, 0), row('new-message', 1, 0)]],
  ['unknown', 'an attack that did not run', [row('new-message', 0, 0)]],
  ['unknown', 'no attack', []],
])('the result is %s after %s', (result, _, rows) => expect(auditResult(rows)).toBe(result));
