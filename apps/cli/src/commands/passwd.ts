import { realpathSync } from 'node:fs';
import { identify } from '@tropsig/codec';
import { descriptorAt } from '@tropsig/files';
import { type Command, Option } from 'commander';
import { addCommand, keyOption, passphraseOption } from '../arguments/options.js';
import { inputsOf, readBytes } from '../files/read.js';
import { checkOutput, reportingBeside, writeOutput } from '../files/write.js';
import { keyPath, warnIfBare } from '../keys/files.js';
import { withKeyReplaced } from '../keys/in-place.js';
import { askNewPassphrase, REPLACEMENT, suppliedNewPassphrase } from '../keys/passphrase.js';
import { unlock } from '../keys/secret-keys.js';
import { STANDARD, statOf } from '../paths/names.js';
import { type ReportOptions, usageError, warn } from '../terminal/output.js';
import { holdingTerminal } from '../terminal/prompt.js';
import { report } from '../terminal/report.js';
import { skipOptimiserFor } from '../threads/optimiser.js';

interface Flags extends ReportOptions {
  readonly key?: string;
  readonly remove?: boolean;
  readonly passphraseFile?: string;
  readonly newPassphraseFile?: string;
}

async function passwd(flags: Flags): Promise<void> {
  skipOptimiserFor(1);
  const path = keyPath(flags.key, 'key');
  const reporting = reportingBeside(path, flags);
  inputsOf([path, flags.passphraseFile, flags.newPassphraseFile]);
  if (path !== STANDARD) checkOutput(path, inputsOf([flags.passphraseFile, flags.newPassphraseFile]), true);
  const bytes = readBytes(path);
  if (path !== STANDARD && !statOf(path)?.isFile()) {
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
  const encoded = key.encode({ format, passphrase });
  const contents = path === STANDARD ? encoded : withKeyReplaced(path, bytes, encoded);
  writeOutput(target, contents, format, { overwrite: true, secret: true });
  const lines = [`${path}: passphrase ${flags.remove ? 'removed' : 'set'}`];
  report({ data: { secretKeyFile: path, encrypted: !flags.remove }, lines }, reporting);
}

export function add(program: Command): void {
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
