import { Polynomial, TropsigError } from '@tropsig/tropical-algebra';
import { expect, test } from 'vitest';
import { hasDegrees, hasRanges, misfit, publicKeyLayout, secretKeyLayout, verifierOf } from '../src/index.js';

const { verify, check, explain } = verifierOf((answers) =>
  answers.map((holds, i) => ({ step: `S${i}`, rule: `rule ${i}`, holds, byConstruction: i % 2 === 1 })),
);
const throwing = (error) => () => {
  throw error;
};

test('in every combination of steps, a signature is valid only if all of them hold', () => {
  for (let bits = 0; bits < 16; bits++) {
    const passed = [0, 1, 2, 3].map((i) => (bits & (1 << i)) > 0);
    const steps = passed.map((it) => () => it);
    const first = passed.indexOf(false);
    expect(verify(steps)).toBe(bits === 15);
    expect(check(steps)).toEqual(
      bits === 15
        ? { valid: true }
        : { valid: false, step: `S${first}`, reason: `S${first} requires that rule ${first}` },
    );
    expect(explain(steps)).toEqual(passed.map((it, i) => ({ step: `S${i}`, rule: `rule ${i}`, passed: it })));
  }
});

test.each(['ERR_OVERFLOW', 'ERR_TOO_LARGE', 'ERR_DIVISION_BY_EPSILON'])('%s fails its step', (code) => {
  expect(explain([throwing(new TropsigError(code, 'no'))])[0].passed).toBe(false);
});

test.each([
  ['another error of ours', new TropsigError('ERR_SHAPE', 'no')],
  ["a stranger's error", Object.assign(new Error('no'), { code: 'ERR_OVERFLOW' })],
])('%s is thrown', (_, error) => expect(() => verify([throwing(error)])).toThrow(error));

test.each([
  ['fits', [0, 9], undefined],
  ['is short', [0], 'has degree 0, not 1'],
  ['is long', [0, 0, 0], 'has degree 2, not 1'],
  ['is too high', [0, 10], 'outside [0, 9]'],
  ['is negative', [-1, 0], 'outside [0, 9]'],
])('a polynomial that %s, in each place of a layout', (_, coefficients, fault) => {
  const layout = ['a', 'b'].map((name) => ({ name, degree: 1, max: 9 }));
  const [good, value] = [[3, 3], coefficients].map((it) => Polynomial.from(it));
  for (const slot of layout) {
    const parts = { a: good, b: good, [slot.name]: value };
    expect(misfit(value, slot)).toEqual(fault && expect.stringContaining(fault));
    expect([hasDegrees(parts, layout), hasRanges(parts, layout)]).toEqual([
      !/degree/.test(fault),
      !/outside/.test(fault),
    ]);
  }
});

test('each slot of a long layout is held to its own degree and range', () => {
  const layout = [...'abcdefg'].map((name, i) => ({ name, degree: i, max: 10 + i }));
  const filled = (degree, value) => Polynomial.from(Array(degree + 1).fill(value));
  const parts = Object.fromEntries(layout.map(({ name, degree, max }) => [name, filled(degree, max)]));
  for (const { name, degree, max } of layout) {
    const fits = (it) => [hasDegrees, hasRanges].map((has) => has({ ...parts, [name]: it }, layout));
    expect([parts[name], filled(degree + 1, max), filled(degree, max + 1)].map(fits), name).toEqual([
      [true, true],
      [false, true],
      [true, false],
    ]);
  }
});

test('the layouts of keys are those of §4', () => {
  const sizes = [...publicKeyLayout({ d: 10, r: 7 }), ...secretKeyLayout({ d: 10, r: 7 }, 8)];
  expect(sizes.map(Object.values)).toEqual([
    ['m', 20, 14],
    ['x', 8, 7],
    ['y', 12, 7],
  ]);
  expect(misfit([0], sizes[0])).toBe('m is not a Polynomial');
});
