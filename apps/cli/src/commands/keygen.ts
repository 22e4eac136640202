import { mkdirSync } from 'node:fs';
import { dirname } from 'node:path';
import { SigningKey } from '@tropsig/signer';
import { withFileName, writeKeyPair } from '@tropsig/signer/node';
import type { Command } from 'commander';
import { Inputs, readAs, reportingBeside, STANDARD, writeOutput } from '../io/files.js';
import { checkPairName, defaultKeyName, describePair, warnIfBare } from '../io/keys.js';
import { askNewPassphrase, CURRENT, suppliedPassphrase } from '../io/passphrase.js';
import { type ReportOptions, report } from '../io/report.js';
import { seedOf } from '../io/seed.js';
import { table, warn } from '../io/terminal.js';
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

async function keygen(flags: Flags): Promise<void> {
  const { out: name = defaultKeyName(), format, force: overwrite } = flags;
  const reporting = reportingBeside(name, flags);
  const inputs = new Inputs(flags.seedFile, flags.passphraseFile);
  if (name !== STANDARD) checkPairName(name, inputs, overwrite);

  const seed = flags.seedFile === undefined ? undefined : readAs(flags.seedFile, seedOf);
  const key = SigningKey.generate({ ...paramsFrom(flags), scheme: flags.scheme, seal: !flags.bare, seed });
  const passphrase = flags.askPassphrase
    ? await askNewPassphrase(`${name}.key`, CURRENT)
    : suppliedPassphrase(CURRENT, flags.passphraseFile);

  if (flags.out === undefined)
    withFileName(dirname(name), () => mkdirSync(dirname(name), { recursive: true, mode: 0o700 }));
  if (name === STANDARD) writeOutput(name, key.encode({ format, passphrase }), format, {});
  else writeKeyPair(name, key, { format, passphrase, overwrite });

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
