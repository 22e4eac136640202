// `npm test [-- --filter=PACKAGES] [VITEST OPTIONS]` builds, then runs the tests of all packages as one queue on all cores.
import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { env, root, run, TURBO, turbo } from './run.mjs';

const args = process.argv.slice(2);
const filters = args.filter((arg) => arg.startsWith('--filter='));
turbo(['build', ...filters], 'quiet');

const listing = execFileSync(process.execPath, [TURBO, 'ls', '--output=json', ...filters], {
  cwd: root,
  env,
  encoding: 'utf8',
  stdio: 'pipe',
});
/** @type {{ packages: { items: { path: string }[] } }} */
const { packages } = JSON.parse(listing);
const folders = packages.items
  .map(({ path }) => `${path.replaceAll('\\', '/')}/test/`)
  .filter((path) => existsSync(join(root, path)));
if (folders.length === 0) {
  console.error('the chosen packages have no tests');
  process.exit(2);
}
const options = [
  '--testTimeout=60000',
  '--pool=threads',
  '--maxWorkers=100%',
  '--reporter=./scripts/reporter.mjs',
  '--silent=passed-only',
];
run(
  process.execPath,
  [
    join(root, 'node_modules/vitest/vitest.mjs'),
    'run',
    ...options,
    ...folders,
    ...args.filter((arg) => !filters.includes(arg)),
  ],
  1,
);
