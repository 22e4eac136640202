// An install from git gives the root package, so that carries the command's version.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from './run.mjs';

const path = join(root, 'package.json');
const [own, { version }] = [path, join(root, 'apps/cli/package.json')].map((it) =>
  JSON.parse(readFileSync(it, 'utf8')),
);
writeFileSync(path, `${JSON.stringify({ ...own, version }, null, 2)}\n`);
