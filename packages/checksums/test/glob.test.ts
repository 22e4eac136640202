import { spawnSync } from 'node:child_process';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { globToRegExp } from '../src/node/folders/glob.js';

test.runIf(spawnSync('bash', ['--version']).status === 0)("patterns match what the shell's case does", () => {
  const text = (units) => fc.string({ unit: fc.constantFrom(...units), minLength: 1, maxLength: 5 });
  const pattern = text([
    ...'ab*?()|+@!^$."-',
    '[ab]',
    '[!a]',
    '[^(]',
    '[]a]',
    '[a-c]',
    '[!]]',
    '[a-]',
    '[[:alpha:]]',
    '\\*',
    '\\[',
    ']',
  ]);
  const cases = fc.sample(fc.tuple(pattern, text([...'aabb()|+*.]["-'])), { seed: 1, numRuns: 20000 });
  const script = 'while read -r p n; do case $n in $p) echo true;; *) echo false;; esac; done';
  const input = cases.map((pair) => `${pair.join(' ')}\n`).join('');
  const answers = spawnSync('bash', ['-c', script], {
    input,
    encoding: 'utf8',
    env: { PATH: process.env.PATH, LC_ALL: 'C' },
  }).stdout.split('\n');
  expect(cases.filter(([glob, name], i) => String(globToRegExp(glob).test(name)) !== answers[i])).toEqual([]);
  expect(answers.filter((answer) => answer === 'true').length).toBeGreaterThan(300);
});
