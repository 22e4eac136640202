import { identify } from '@tropsig/codec';
import { type Command, Option } from 'commander';
import { checkStdin, readBytes, reportingBeside, writeOutput } from '../io/files.js';
import { keyPath, unlock, warnIfBare } from '../io/keys.js';
import { askNewPassphrase, REPLACEMENT, suppliedPassphrase } from '../io/passphrase.js';
import { type ReportOptions, report } from '../io/report.js';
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
  checkStdin(path, flags.passphraseFile, flags.newPassphraseFile);
  const bytes = readBytes(path);
  const key = await unlock(path, bytes, flags.passphraseFile);
  warnIfBare(key.verifyingKey);
  const passphrase = flags.remove
    ? undefined
    : (suppliedPassphrase(REPLACEMENT, flags.newPassphraseFile) ?? (await askNewPassphrase(path, REPLACEMENT)));

  const { format } = identify(bytes);
  writeOutput(path, key.encode({ format, passphrase }), format, { overwrite: true, secret: true });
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
