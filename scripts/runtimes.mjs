// Installs the other runtimes that the tests and the benchmark use into .runtimes/, from their npm packages.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { root, run } from './run.mjs';

/** Each folder, and its package and version. */
const RUNTIMES = { node22: ['node', '22'], node24: ['node', '24'], bun: ['bun', '1'], deno: ['deno', '2'] };

for (const [folder, [name, version]] of Object.entries(RUNTIMES)) {
  const cwd = join(root, '.runtimes', folder);
  const works = () => spawnSync(join(cwd, 'node_modules/.bin', name), ['--version']).status === 0;
  if (existsSync(cwd) && works()) continue;
  mkdirSync(cwd, { recursive: true });
  // Each package fetches or links its binary in an install script.
  const manifest = { private: true, dependencies: { [name]: version }, allowScripts: { [name]: true } };
  writeFileSync(join(cwd, 'package.json'), JSON.stringify(manifest));
  const args = ['install', '--prefix', '.', '--no-package-lock', '--no-audit', '--no-fund', '--loglevel=error'];
  run('npm', args, 2, cwd);
  if (!works()) {
    console.error(`cannot install ${name}@${version}`);
    process.exit(1);
  }
}
