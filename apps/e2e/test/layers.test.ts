import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { PACKAGES, read, sourcesOf, WORKSPACES } from './repository.js';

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

test('among the libraries, only the /node entries touch Node, and three files that ask for it at run time', () => {
  expect(
    PACKAGES.flatMap(sourcesOf).filter(
      (path) => !path.includes('/node/') && /^import (?!type).*'node:/m.test(read(path)),
    ),
  ).toEqual([]);
  const touching = PACKAGES.flatMap(sourcesOf).filter((path) =>
    /(from |\()'node:|\b(Buffer|process)\.\w/.test(read(path)),
  );
  expect(touching.filter((path) => !path.includes('/src/node/'))).toEqual([
    'packages/hash-to-poly/src/hasher.ts',
    'packages/signer/src/scrypt.ts',
    'packages/signer/src/seal/platform.ts',
  ]);
});

/** One circle of imports, types included, among these files. */
function circleIn(imports) {
  const done = new Set();
  const visit = (file, above) => {
    if (above.includes(file)) return [...above.slice(above.indexOf(file)), file];
    if (done.has(file)) return undefined;
    done.add(file);
    return (imports.get(file) ?? []).map((next) => visit(next, [...above, file])).find(Boolean);
  };
  return [...imports.keys()].map((file) => visit(file, [])).find(Boolean);
}

test.each(WORKSPACES)('%s has no import circle', (folder) => {
  const importsOf = (path) =>
    [...read(path).matchAll(/(?:from |import\(?\s?)'(\.[^']*)\.js'/g)].map(
      ([, name]) => `${join(dirname(path), name)}.ts`,
    );
  expect(circleIn(new Map(sourcesOf(folder).map((path) => [join(path), importsOf(path)])))).toBeUndefined();
});

test('a circle would be found', () => {
  expect(circleIn(new Map(Object.entries({ a: ['b'], b: ['c', 'd'], d: ['b'] })))).toEqual(['b', 'd', 'b']);
});

test('the lockfile names no download address', () => expect(read('pnpm-lock.yaml')).not.toMatch(/tarball:/));
