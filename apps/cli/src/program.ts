import { join } from 'node:path';
import { printable } from '@tropsig/codec';
import { sealInUse } from '@tropsig/signer';
import { configFolder } from '@tropsig/signer/node';
import { Command } from 'commander';
import manifest from '../package.json' with { type: 'json' };
import { STDERR, STDOUT, writeRaw } from './terminal/output.js';

const ABOUT =
  "Sign and verify files with tropical signatures. The paper's schemes can be forged, " +
  'so keys carry an ML-DSA-65 seal unless you ask for a bare one.';

/** A command's code is loaded only when it is needed, since most of a short run is start-up. */
const COMMANDS: Record<string, () => Promise<{ add(program: Command): void }>> = {
  keygen: () => import('./commands/keygen.js'),
  sign: () => import('./commands/sign.js'),
  verify: () => import('./commands/verify.js'),
  passwd: () => import('./commands/passwd.js'),
  pubkey: () => import('./commands/pubkey.js'),
  inspect: () => import('./commands/inspect.js'),
  convert: () => import('./commands/convert.js'),
  audit: () => import('./commands/audit.js'),
  forge: () => import('./commands/forge.js'),
  recover: () => import('./commands/recover.js'),
};

function defaultKey(): string {
  try {
    return `The default key is ${printable(join(configFolder(), 'default.key'))}`;
  } catch {
    return 'There is no default key, since there is no home folder.';
  }
}

function epilogue(): string {
  return `
Examples:
  tropsig keygen --out alice
  tropsig sign report.pdf --key alice.key
  tropsig verify report.pdf --key alice.pub --require-seal

A file named - is stdin or stdout. ${defaultKey()}
Seals are made and checked by ${sealInUse()} here.
Exit codes: 0 done or valid, 1 invalid or attack failed, 2 could not be done or checked.`;
}

/** Commander throws instead of exiting, and leaves its error messages to the caller. */
export async function createProgram([first]: readonly string[]): Promise<Command> {
  const program = new Command('tropsig')
    .description(ABOUT)
    .version(manifest.version)
    // Or the program's own -V would be found inside a command's arguments.
    .enablePositionalOptions()
    .exitOverride()
    .configureOutput({
      writeOut: (text) => writeRaw(STDOUT, text),
      writeErr: (text) => writeRaw(STDERR, text),
      outputError: () => {},
    })
    .addHelpText('after', epilogue);
  const needed = Object.hasOwn(COMMANDS, first) ? [COMMANDS[first]] : Object.values(COMMANDS);
  for (const load of needed) (await load()).add(program);
  return program;
}
