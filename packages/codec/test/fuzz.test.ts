// Mutation fuzzing of every reader. `npm run fuzz` runs it long, under a memory cap; FUZZ_RUNS and FUZZ_SEED vary it.
import { Sampler, TropsigError } from '@tropsig/scheme-core';
import { Polynomial } from '@tropsig/tropical-algebra';
import { expect, test } from 'vitest';
import { decodeCbor, encodeCbor } from '../src/cbor.js';
import { encode, encodeArmour, encodeAs, encodeJson, identify, SCHEME_IDS } from '../src/index.js';
import { pack, unpack } from '../src/pack.js';
import { looksBinary } from '../src/scan.js';
import { samples } from './samples.js';

const RUNS = Number(process.env.FUZZ_RUNS ?? (import.meta.env.MODE === 'long' ? 250000 : 5000));
const random = Sampler.seeded(process.env.FUZZ_SEED ?? 'fuzz');
const pick = (list) => list[random.integer(list.length - 1)];

const HEADS = [
  '00',
  '17',
  '1818',
  '19ffff',
  '1affffffff',
  '1b',
  '20',
  '40',
  '5a7fffffff',
  '5f',
  '60',
  '80',
  '9affffffff',
  '9f',
  'a0',
  'bf',
  'c0',
  'd81c',
  'd81d00',
  'd9dfff',
  'f6',
  'fb',
  'ff',
];
const WORDS = [
  ...'{}[]",:\\-=()^x⊕⊗ε²+* \n\0\ufeff',
  'null',
  '1e999',
  '-0',
  '0.5',
  '9007199254740991',
  '"__proto__":1,',
  '\\ud800',
  '{}',
  '-----',
  'inf',
  '^{⊗',
  '^99999999',
];
const TOKENS = { binary: HEADS.map((head) => Buffer.from(head, 'hex')), text: WORDS.map((word) => Buffer.from(word)) };

function mutate(original, tokens) {
  let bytes = Buffer.from(original);
  for (let edits = 1 + random.integer(2); edits > 0; edits--) {
    // Half of the edits go to the front, where most of the structure is.
    const at = random.integer(random.integer(1) ? bytes.length : Math.min(bytes.length, 120));
    const splice = (removed, added) => Buffer.concat([bytes.subarray(0, at), added, bytes.subarray(at + removed)]);
    const from = random.integer(bytes.length);
    bytes = pick([
      () => splice(1, Buffer.of(bytes[at] ^ (1 << random.integer(7)))),
      () => splice(1, Buffer.of(bytes[at] ^ 1)),
      () => splice(1, random.bytes(1)),
      () => splice(random.integer(2), pick(tokens)),
      () => splice(random.integer(8), Buffer.of()),
      () => splice(0, bytes.subarray(from, from + random.integer(40))),
      () => splice(random.integer(1) * bytes.length, Buffer.of()),
    ])();
  }
  return bytes;
}

/** A reader may only throw one of our errors, and whatever it accepts must pass `check`. */
function fuzz(name, corpus, tokens, read, check) {
  test(`${name}: ${RUNS} inputs`, { timeout: 60000 + RUNS }, () => {
    let accepted = 0;
    for (let run = 0; run < RUNS; run++) {
      const [original, context] = pick(corpus);
      const input = mutate(original, tokens);
      let result;
      try {
        result = read(input, context);
      } catch (error) {
        if (error instanceof TropsigError && !/\p{Cc}/u.test(error.message)) continue;
        throw new Error(`input ${input.toString('hex')}`, { cause: error });
      }
      if (result === undefined) continue;
      accepted++;
      if (!check(result, input, context)) expect.fail(`input ${input.toString('hex')} does not survive a round trip`);
    }
    expect(accepted).toBeGreaterThan(RUNS / 200);
    expect(accepted).toBeLessThan(RUNS);
  });
}

const objects = [
  ...SCHEME_IDS.flatMap((scheme) => [
    { scheme, d: 4, r: 7 },
    { scheme, d: 17, r: 65535 },
  ]),
  { d: 5, sealed: true },
].flatMap((options) => Object.values(samples(options)));
const files = (format) => objects.map((object) => [encodeAs(object, format)]);
const dense = (text) => text.replace(/\s/g, '');

fuzz(
  'the CBOR scan',
  files('binary'),
  TOKENS.binary,
  (input) => (looksBinary(input) ? decodeCbor(input) : undefined),
  (map, input) => input.equals(encodeCbor(map)),
);

fuzz(
  'binary',
  files('binary'),
  TOKENS.binary,
  (input) => identify(input),
  ({ object }, input) => input.equals(encode(object)),
);

const slots = [3, 6, 254, 508, 262140].flatMap((max) => [4, 15, 16, 50].map((degree) => ({ name: 's', degree, max })));
const packed = slots.map((slot) => [pack(random.polynomial(slot.degree, slot.max), slot), slot]);
fuzz('the unpacker', packed, TOKENS.binary, unpack, (polynomial, input, slot) => input.equals(pack(polynomial, slot)));

fuzz(
  'armour',
  files('armour'),
  TOKENS.text,
  (input) => identify(input),
  ({ object }, input) => dense(input.toString()).includes(dense(encodeArmour(object))),
);

fuzz(
  'JSON',
  files('json'),
  TOKENS.text,
  (input) => identify(input),
  ({ object }) => encodeJson(identify(encodeJson(object)).object) === encodeJson(object),
);

const formulas = ['5 ⊕ (1 ⊗ x) ⊕ (−3 ⊗ x^⊗2)', '7*x + (-3)*x^2 + inf', '2x³ ⊕ x^{⊗ 4} ⊕ x ⊗ x ⊕ ε'].map((text) => [
  Buffer.from(text),
]);
fuzz(
  'the polynomial parser',
  formulas,
  TOKENS.text,
  (input) => Polynomial.parse(input.toString()),
  (p) => Polynomial.parse(p.toString()).equals(p),
);
