import { printable } from '@tropsig/codec';
import { sealInUse } from '@tropsig/signer';
import { Command } from 'commander';
import manifest from '../package.json' with { type: 'json' };
import { addAudit } from './commands/audit.js';
import { addConvert } from './commands/convert.js';
import { addForge } from './commands/forge.js';
import { addInspect } from './commands/inspect.js';
import { addKeygen } from './commands/keygen.js';
import { addPasswd } from './commands/passwd.js';
import { addPubkey } from './commands/pubkey.js';
import { addRecover } from './commands/recover.js';
import { addSign } from './commands/sign.js';
import { addVerify } from './commands/verify.js';
import { defaultKeyName } from './io/keys.js';
import { STDERR, STDOUT, writeRaw } from './io/terminal.js';

const ABOUT =
  "Sign and verify files with tropical signatures. The paper's schemes can be forged, " +
  'so keys carry an ML-DSA-65 seal unless you ask for a bare one.';

function epilogue(): string {
  return `
Examples:
  tropsig keygen --out alice
  tropsig sign report.pdf --key alice.key
  tropsig verify report.pdf --key alice.pub --require-seal

A file named - is stdin or stdout. The default key is ${printable(defaultKeyName())}.key
Seals are made and checked by ${sealInUse()} here.
Exit codes: 0 done or valid, 1 invalid or attack failed, 2 could not be done or checked.`;
}

/** Commander throws instead of exiting, and leaves its error messages to the caller. */
export function createProgram(): Command {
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
  const commands = [
    addKeygen,
    addSign,
    addVerify,
    addPasswd,
    addPubkey,
    addInspect,
    addConvert,
    addAudit,
    addForge,
    addRecover,
  ];
  for (const add of commands) add(program);
  return program;
}
