import { expect, test } from 'vitest';
import { about, aboutSome, Findings } from '../src/check/findings.js';

const names = (count) => [...'abcdefghijklmnopq'].slice(0, count).reverse();

test('a warning names each file once, and a hint only the first few', () => {
  expect(about(names(17), 'x')).toEqual(['x: a, b, c, d, e, f, g, h', 'x: i, j, k, l, m, n, o, p', 'x: q']);
  expect([8, 10].flatMap((count) => aboutSome(names(count), 'x'))).toEqual([
    'x: a, b, c, d, e, f, g, h',
    'x: a, b, c, d, e, f, g, h, and 2 more',
  ]);
});

test.each(['changed', 'missing', 'extra', 'unreadable'])('one %s file is a fault, and of its folder too', (kind) => {
  const [inside, outside] = [new Findings(), new Findings()];
  expect(inside.hasFault).toBe(false);
  inside[kind].add('a');
  outside.addFolder('d', inside);
  expect([inside.hasFault, ...outside[kind]]).toEqual([true, 'd/a']);
});

test('a fault of the program is no finding about a file', () => {
  expect(() => new Findings().attempt('a', () => null.length)).toThrow(TypeError);
});
