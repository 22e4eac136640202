// `npm run tarballs [-- NAME...]` packs every public package into tarballs/, or only those named and what they need.
import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { root, run, turbo } from './run.mjs';

/** @typedef {{ name: string, private?: boolean, dependencies?: Record<string, string> }} Manifest */
/** @type {(manifest: Manifest) => Manifest} */
const asPacked = createRequire(import.meta.url)('../.pnpmfile.cjs').hooks.beforePacking;

/** @type {Manifest[]} */
const manifests = ['packages', 'apps']
  .flatMap((parent) =>
    readdirSync(join(root, parent), { withFileTypes: true })
      .filter((entry) => entry.isDirectory())
      .map(({ name }) => join(root, parent, name)),
  )
  .map((folder) => asPacked(JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'))))
  .filter((manifest) => !manifest.private);
const names = manifests.map(({ name }) => name);

const asked = process.argv.slice(2).map((name) => (name.startsWith('@') ? name : `@tropsig/${name}`));
const unknown = asked.filter((name) => !names.includes(name));
if (unknown.length > 0) {
  console.error(`there is no package ${unknown.join(' or ')}; there are ${names.join(', ')}`);
  process.exit(2);
}
const wanted = new Set(asked.length > 0 ? asked : names);
for (const name of wanted) {
  const { dependencies = {} } = manifests[names.indexOf(name)];
  for (const dependency of Object.keys(dependencies)) if (names.includes(dependency)) wanted.add(dependency);
}

const filters = [...wanted].map((name) => `--filter=${name}`);
turbo(['build', ...filters]);
rmSync(join(root, 'tarballs'), { recursive: true, force: true });
run(
  process.execPath,
  [join(root, 'node_modules/pnpm/bin/pnpm.cjs'), '--recursive', ...filters, 'pack', '--pack-destination', 'tarballs'],
  'ignore',
);
for (const file of readdirSync(join(root, 'tarballs'))) console.log(`tarballs/${file}`);
