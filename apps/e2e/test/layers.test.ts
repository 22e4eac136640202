import { expect, test } from 'vitest';
import { PACKAGES, read, sourcesOf } from './repository.js';

const LAYERS = [
  ['tropical-algebra'],
  ['factoring', 'hash-to-poly'],
  ['scheme-core'],
  ['scheme-v1', 'scheme-v2', 'scheme-matrix'],
  ['codec'],
  ['signer'],
  ['checksums', 'cryptanalysis'],
];
const layerOf = (name) => LAYERS.findIndex((layer) => layer.includes(name));

test.each(PACKAGES)('%s depends only on layers nearer the algebra', (folder) => {
  const own = layerOf(folder.split('/')[1]);
  const { dependencies = {} } = JSON.parse(read(`${folder}/package.json`));
  const ours = Object.keys(dependencies).flatMap((name) => name.split('@tropsig/')[1] ?? []);
  expect(own).toBeGreaterThanOrEqual(0);
  expect(ours.filter((name) => layerOf(name) < 0 || layerOf(name) >= own)).toEqual([]);

  const imported = sourcesOf(folder).flatMap((path) =>
    [...read(path).matchAll(/from '((?:@[\w-]+\/)?[\w-]+)[/']/g)].map((match) => match[1]),
  );
  expect([...new Set(imported)].sort()).toEqual(Object.keys(dependencies).sort());
});

test('among the libraries, only the /node entries touch Node, and the seal, which asks for it at run time', () => {
  expect(
    sourcesOf('packages/signer').filter(
      (path) => !path.includes('/node/') && /^import (?!type).*'node:/m.test(read(path)),
    ),
  ).toEqual([]);
  const touching = PACKAGES.flatMap(sourcesOf).filter((path) => /'node:|\b(Buffer|process)\.\w/.test(read(path)));
  expect(new Set(touching.map((path) => path.replace(/[^/]*$/, '')))).toEqual(
    new Set(['packages/signer/src/node/', 'packages/signer/src/seal/', 'packages/checksums/src/node/']),
  );
});

test('the lockfile names no download address', () => expect(read('pnpm-lock.yaml')).not.toMatch(/tarball:/));
