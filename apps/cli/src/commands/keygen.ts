import { dirname } from 'node:path';
import { makePrivateFolder } from '@tropsig/files';
import { SigningKey, TropsigError } from '@tropsig/signer';
import { writeKeyPair } from '@tropsig/signer/node';
import type { Command } from 'commander';
import {
  addCommand,
  type FormatFlag,
  forceOption,
  formatOption,
  type KeyFlags,
  newKeyOptions,
  paramsFrom,
  passphraseOption,
} from '../arguments/options.js';
import { inputsOf, readSecretAs } from '../files/read.js';
import { reportingBeside, warnIfExposed, writeOutput } from '../files/write.js';
import { checkPairName, defaultKeyName, warnIfBare } from '../keys/files.js';
import { askNewPassphrase, CURRENT, REPLACEMENT, suppliedNewPassphrase } from '../keys/passphrase.js';
import { seedOf } from '../keys/seed.js';
import { isTaken, STANDARD } from '../paths/names.js';
import { describePair } from '../reports/keys.js';
import { type ReportOptions, STDOUT, table, warn } from '../terminal/output.js';
import { report } from '../terminal/report.js';
import { skipOptimiserFor } from '../threads/optimiser.js';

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
  makePrivateFolder(folder);
}

async function keygen(flags: Flags): Promise<void> {
  skipOptimiserFor(1);
  const { out: name = defaultKeyName(), format, force: overwrite } = flags;
  const reporting = reportingBeside(name, flags);
  const inputs = inputsOf([flags.seedFile, flags.passphraseFile]);
  if (name !== STANDARD) checkPairName(name, inputs, overwrite);

  const seed = flags.seedFile === undefined ? undefined : readSecretAs('--seed-file', flags.seedFile, seedOf);
  const key = SigningKey.generate({ ...paramsFrom(flags), scheme: flags.scheme, seal: !flags.bare, seed });
  const passphrase = flags.askPassphrase
    ? await askNewPassphrase(`${name}.key`, CURRENT)
    : suppliedNewPassphrase(CURRENT, flags.passphraseFile);
  if (passphrase === undefined && process.env[REPLACEMENT.variable])
    warn(`warning: ${REPLACEMENT.variable} is only for passwd, so this key has no passphrase`);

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

export function add(program: Command): void {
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
