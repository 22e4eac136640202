// `npm run watch -- NAME` builds a package and what it needs, then runs its tests again at every change.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { root, run, turbo } from './run.mjs';

const [given = '', ...rest] = process.argv.slice(2);
const name = given.replace('@tropsig/', '');
const folder = ['packages', 'apps']
  .map((parent) => join(root, parent, name))
  .find((path) => existsSync(join(path, 'test')));
if (!folder) {
  console.error('usage: npm run watch -- NAME, where NAME is a folder in packages/ or apps/ that has tests');
  process.exit(2);
}
turbo(['build', `--filter=@tropsig/${name}`]);
run(
  process.execPath,
  [join(root, 'node_modules/vitest/vitest.mjs'), '--watch', '--dir', 'test', '--testTimeout', '60000', ...rest],
  1,
  folder,
);
