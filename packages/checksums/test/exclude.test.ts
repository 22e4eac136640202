import { expect, test } from 'vitest';
import { Exclusions } from '../src/node/folders/exclude.js';

test.each([
  ['docs/**/*.tmp', ['docs/a.tmp', 'docs/x/.y/a.tmp'], ['docs.tmp', 'x/docs/a.tmp']],
  ['a**b', ['ab', 'axb'], ['a/c/b']],
  ['*.{js,d.{ts,mts}}', ['a.js', 'a.d.mts'], ['a.ts']],
  ['{1..3}{a}', ['{1..3}{a}'], ['1a', '2{a}']],
  ['{*.log,b/c}', ['x.log', 'sub/x.log', 'b/c'], ['sub/b/c']],
  ['{/a,./b,c/,d}', ['a', 'b', 'sub/d'], ['sub/a', 'sub/b', 'c']],
  ['a/b', ['a/b'], ['ab', 'a/b/c', 'x/a/b']],
  ['d//', ['d/', 'x/d/'], ['d']],
  ['d/**', ['d/', 'd/a', 'd/e/'], ['d', 'e/']],
  ['d/*', ['d/a', 'd/e/'], ['d/']],
  ['[a', ['[a'], ['a']],
  ['a[!b]c', ['a😀c', 'a\nc'], ['a/c']],
])('%s', (glob, matched, unmatched) => {
  // A final / marks a folder.
  const isExcluded = (name) => new Exclusions([glob]).has(name.replace(/\/$/, ''), name.endsWith('/'));
  expect([...matched, ...unmatched].filter(isExcluded)).toEqual(matched);
});

test.each([['*.log'], [['']], [['a', './']], [[1]]])('%j is no list of patterns', (patterns) => {
  expect(() => new Exclusions(patterns)).toThrow('exclude must be a list of patterns');
});
