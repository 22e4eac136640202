import { mkdirSync } from 'node:fs';
import { dirname } from 'node:path';
import { SigningKey, TropsigError } from '@tropsig/signer';
import { withFileName, writeKeyPair } from '@tropsig/signer/node';
import type { Command } from 'commander';
import { readSecretAs, reportingBeside, warnIfExposed, writeOutput } from '../io/files.js';
import { Inputs } from '../io/inputs.js';
import { checkPairName, defaultKeyName, describePair, warnIfBare } from '../io/keys.js';
import { isTaken, STANDARD } from '../io/names.js';
import { askNewPassphrase, CURRENT, suppliedNewPassphrase } from '../io/passphrase.js';
import { type ReportOptions, report } from '../io/report.js';
import { seedOf } from '../io/seed.js';
import { STDOUT, table, warn } from '../io/terminal.js';
import {
  addCommand,
  type FormatFlag,
  forceOption,
  formatOption,
  type KeyFlags,
  newKeyOptions,
  paramsFrom,
  passphraseOption,
} from '../options.js';

interface Flags extends ReportOptions, KeyFlags, FormatFlag {
  readonly out?: string;
  readonly force?: boolean;
  readonly seedFile?: string;
  readonly askPassphrase?: boolean;
  readonly passphraseFile?: string;
}

function makeFolder(folder: string): void {
  // The deepest part of the path that may have been damaged on its way from the environment.
  const suspect = /^.*\ufffd[^/\\]*/s.exec(folder)?.[0];
  if (suspect && !isTaken(suspect)) throw new TropsigError('ERR_ENCODING', `${folder}: is not UTF-8; give --out`);
  withFileName(folder, () => mkdirSync(folder, { recursive: true, mode: 0o700 }));
}

async function keygen(flags: Flags): Promise<void> {
  const { out: name = defaultKeyName(), format, force: overwrite } = flags;
  const reporting = reportingBeside(name, flags);
  const inputs = new Inputs([flags.seedFile, flags.passphraseFile]);
  if (name !== STANDARD) checkPairName(name, inputs, overwrite);

  const seed = flags.seedFile === undefined ? undefined : readSecretAs('--seed-file', flags.seedFile, seedOf);
  const key = SigningKey.generate({ ...paramsFrom(flags), scheme: flags.scheme, seal: !flags.bare, seed });
  const passphrase = flags.askPassphrase
    ? await askNewPassphrase(`${name}.key`, CURRENT)
    : suppliedNewPassphrase(CURRENT, flags.passphraseFile);

  if (flags.out === undefined) makeFolder(dirname(name));
  if (name === STANDARD) writeOutput(name, key.encode({ format, passphrase }), format, { secret: true });
  else {
    writeKeyPair(name, key, { format, passphrase, overwrite });
    // Some file systems have no modes.
    warnIfExposed(`${name}.key`, STDOUT);
  }

  warnIfBare(key.verifyingKey);
  if (seed && seed.length < 32 && !flags.bare)
    warn('warning: whoever guesses this short seed has the key; use 32 random bytes');
  const { data, rows } = describePair(name, key.verifyingKey);
  const encrypted = passphrase !== undefined;
  report(
    { data: { ...data, encrypted }, lines: table([...rows, ['passphrase', encrypted ? 'yes' : 'none']]) },
    reporting,
  );
}

export function addKeygen(program: Command): void {
  const command = addCommand(program, 'keygen', 'make a key pair, sealed unless --bare', [
    'tropsig keygen',
    'tropsig keygen --out alice --ask-passphrase',
    'echo 42 | tropsig keygen --out study --bare --scheme v1 --seed-file -',
  ]).option(
    '-o, --out <name>',
    'write NAME.key and NAME.pub, or with - the secret key to stdout (default: your default key)',
  );
  for (const option of newKeyOptions()) command.addOption(option);
  command
    .option('--seed-file <file>', 'derive the key from the seed in this file, which is as secret as the key')
    .option('-p, --ask-passphrase', 'prompt for a passphrase to protect the secret key')
    .addOption(passphraseOption().conflicts('askPassphrase'))
    .addOption(formatOption())
    .addOption(forceOption())
    .action(keygen);
}
