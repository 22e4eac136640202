// Runs one verification, so that V8 compiles the functions that it needs, and saves their bytecode for src/launch.ts.
import { execFileSync } from 'node:child_process';
import { chmodSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setFlagsFromString } from 'node:v8';
import { Script } from 'node:vm';

const command = join(import.meta.dirname, 'dist/tropsig.cjs');
const filename = join(import.meta.dirname, 'dist/program.js');
const bytecode = `${filename}.${process.version}-${process.platform}-${process.arch}`;
const folder = mkdtempSync(join(tmpdir(), 'tropsig-'));
const [name, signature] = [join(folder, 'key'), join(folder, 'signature')];

chmodSync(command, 0o755);
rmSync(bytecode, { force: true });
execFileSync(process.execPath, [command, 'keygen', '--out', name]);
execFileSync(process.execPath, [command, 'sign', command, '--key', `${name}.key`, '--out', signature]);

const script = new Script(readFileSync(filename, 'latin1'), { filename });
process.argv = [process.execPath, command, 'verify', command, '--key', `${name}.pub`, '--signature', signature];
script.runInThisContext()(createRequire(command));

process.once('beforeExit', () => {
  rmSync(folder, { recursive: true });
  // V8 accepts bytecode only under the flags that it was saved with, and `verify` changed this one.
  setFlagsFromString('--opt');
  writeFileSync(bytecode, script.createCachedData());
});
