import { realpathSync } from 'node:fs';
import { identify } from '@tropsig/codec';
import { descriptorAt } from '@tropsig/signer/node';
import { type Command, Option } from 'commander';
import { readBytes, reportingBeside, writeOutput } from '../io/files.js';
import { Inputs, statOf } from '../io/inputs.js';
import { keyPath, warnIfBare } from '../io/keys.js';
import { STANDARD } from '../io/names.js';
import { askNewPassphrase, REPLACEMENT, suppliedNewPassphrase } from '../io/passphrase.js';
import { holdingTerminal } from '../io/prompt.js';
import { type ReportOptions, report } from '../io/report.js';
import { unlock } from '../io/secret-keys.js';
import { usageError, warn } from '../io/terminal.js';
import { addCommand, keyOption, passphraseOption } from '../options.js';

interface Flags extends ReportOptions {
  readonly key?: string;
  readonly remove?: boolean;
  readonly passphraseFile?: string;
  readonly newPassphraseFile?: string;
}

async function passwd(flags: Flags): Promise<void> {
  const path = keyPath(flags.key, 'key');
  const reporting = reportingBeside(path, flags);
  new Inputs([path, flags.passphraseFile, flags.newPassphraseFile]);
  const bytes = readBytes(path);
  if (path !== STANDARD && !statOf(path, 0)?.isFile()) {
    throw usageError(`${path}: is not a file that can be rewritten; use --key - to go from stdin to stdout`);
  }
  if (flags.remove && process.env[REPLACEMENT.variable])
    warn(`warning: with --remove, ${REPLACEMENT.variable} is not used`);
  const { key, passphrase } = await holdingTerminal(async () => {
    const key = await unlock(path, bytes, flags.passphraseFile);
    warnIfBare(key.verifyingKey);
    if (flags.remove) return { key, passphrase: undefined };
    const supplied = suppliedNewPassphrase(REPLACEMENT, flags.newPassphraseFile);
    return { key, passphrase: supplied ?? (await askNewPassphrase(path, REPLACEMENT)) };
  });

  const { format } = identify(bytes);
  // /dev/stdin names the file that is to be replaced, and not a stream to write to.
  const target = descriptorAt(path) === undefined ? path : realpathSync.native(path);
  writeOutput(target, key.encode({ format, passphrase }), format, { overwrite: true, secret: true });
  const lines = [`${path}: passphrase ${flags.remove ? 'removed' : 'set'}`];
  report({ data: { secretKeyFile: path, encrypted: !flags.remove }, lines }, reporting);
}

export function addPasswd(program: Command): void {
  const replacement = 'read the new passphrase from this file (or set TROPSIG_NEW_PASSPHRASE)';
  addCommand(program, 'passwd', "add, change or remove a secret key's passphrase", [
    'tropsig passwd --key alice.key',
    'tropsig passwd --key alice.key --passphrase-file old.txt --remove',
  ])
    .addOption(keyOption('key'))
    .addOption(passphraseOption())
    .addOption(new Option('--new-passphrase-file <file>', replacement).conflicts('remove'))
    .option('--remove', 'leave the key without a passphrase')
    .action(passwd);
}
