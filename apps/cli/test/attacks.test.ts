import { expect, test } from 'vitest';
import { expectError, workspace } from './workspace.js';

test('a forged file verifies for a bare key, and the seal rejects it', () => {
  const { run, write } = workspace();
  write('letter', 'never signed');
  expect(run('forge letter --key study.pub --attack double-division --seed 1').status).toBe(0);
  expect(run('verify letter --key study.pub').status).toBe(0);
  expect(run('forge letter --key study.pub --attack malleability --out second --seed 1').status).toBe(0);
  expect(run('verify letter --key study.pub --signature second').status).toBe(0);

  expectError(run('forge letter --key alice.pub'), 'letter.tsig: already exists');
  expect(run('forge letter --key alice.pub --force')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('the seal rejects it'),
  });
  expect(JSON.parse(run('verify letter --key alice.pub --json').stdout)).toMatchObject([
    { valid: false, cause: 'seal' },
  ]);
});

test.each([
  ['zero-mask', 'does not apply'],
  ['rehashing', 'needs --signed'],
])('forge says when %s %s', (attack, text) => {
  const { run, list } = workspace();
  expect(run(`forge doc --key study.pub --attack ${attack} --out sig`)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining(text),
  });
  expect(list()).not.toContain('sig');
});

test('a recovered key signs for a bare key, and not for a sealed one', () => {
  const { run } = workspace();
  for (const [name, status] of [
    ['study', 0],
    ['alice', 1],
  ]) {
    expect(run(`recover --key ${name}.pub --out stolen --force`).status).toBe(0);
    run('sign doc --key stolen.key');
    expect(run(`verify doc --key ${name}.pub`).status).toBe(status);
  }
  expect(run('recover --key study.pub --out none --budget 1')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('budget'),
  });
  expectError(run('recover --key study.pub --out study --force'), 'refusing to write over');
});

test('audit is seeded, and shows both halves for a sealed key', () => {
  const { run } = workspace();
  const counts = (args) =>
    JSON.parse(run(`audit ${args} --trials 4 --json`).stdout).attacks.map(({ medianMs: _, ...row }) => row);
  expect(counts('--scheme v1-patched --bare --seed 7')).toEqual(counts('--scheme v1-patched --bare --seed 7'));
  expect(counts('--key alice.pub')[0]).toMatchObject({ attack: 'malleability', status: 'needs-signature' });
  expect(counts('--key alice.pub --signed doc')[0]).toMatchObject({ successes: 4, pastSeal: 0 });
  const { stdout } = run('audit --scheme v2-short --trials 2');
  expect(stdout).toMatch(/key-recovery +stopped by the seal +2\/2 +2\/2 +0\/2 +[\d.]+ ms/);
  expect(stdout).toMatch(/rehashing +does not apply\n.*zero-mask +failed +0\/2/s);
});
