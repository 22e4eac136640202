import { VerifyingKey } from '@tropsig/signer';
import type { Command } from 'commander';
import { readAs, reportingBeside, writeOutput } from '../io/files.js';
import { Inputs } from '../io/inputs.js';
import { keyPath, warnIfBare } from '../io/keys.js';
import { STANDARD } from '../io/names.js';
import { type ReportOptions, report } from '../io/report.js';
import { checkPublicHalf } from '../io/secret-keys.js';
import { addCommand, type FormatFlag, forceOption, formatOption, keyOption, passphraseOption } from '../options.js';

interface Flags extends ReportOptions, FormatFlag {
  readonly key?: string;
  readonly out?: string;
  readonly passphraseFile?: string;
  readonly force?: boolean;
}

async function pubkey(flags: Flags): Promise<void> {
  const { out = STANDARD, format, force: overwrite } = flags;
  const reporting = reportingBeside(out, flags);
  const path = keyPath(flags.key, 'key');
  new Inputs([path, flags.passphraseFile]).checkOutput(out, overwrite);
  const { bytes, key } = readAs(path, (bytes) => ({ bytes, key: VerifyingKey.fromSecretKey(bytes) }));
  const unchecked = !(await checkPublicHalf(path, bytes, flags.passphraseFile)) || undefined;
  warnIfBare(key);
  writeOutput(out, key.encode({ format }), format, { overwrite });
  report(
    { data: { publicKeyFile: out, ...key, unchecked }, lines: [`${out}: public key ${key.fingerprint}`] },
    reporting,
  );
}

export function addPubkey(program: Command): void {
  addCommand(program, 'pubkey', 'rebuild the public key from a secret key', [
    'tropsig pubkey',
    'tropsig pubkey --key alice.key --out alice.pub',
  ])
    .addOption(keyOption('key'))
    .option('-o, --out <file>', 'write it here (default: stdout)')
    .addOption(passphraseOption())
    .addOption(formatOption())
    .addOption(forceOption())
    .action(pubkey);
}
