import { VerifyingKey } from '@tropsig/signer';
import type { Command } from 'commander';
import { Inputs, readAs, reportingBeside, STANDARD, writeOutput } from '../io/files.js';
import { keyPath, warnIfBare } from '../io/keys.js';
import { type ReportOptions, report } from '../io/report.js';
import { addCommand, type FormatFlag, forceOption, formatOption, keyOption } from '../options.js';

interface Flags extends ReportOptions, FormatFlag {
  readonly key?: string;
  readonly out?: string;
  readonly force?: boolean;
}

function pubkey(flags: Flags): void {
  const { out = STANDARD, format, force: overwrite } = flags;
  const reporting = reportingBeside(out, flags);
  const path = keyPath(flags.key, 'key');
  new Inputs(path).checkOutput(out, overwrite);
  const key = readAs(path, VerifyingKey.fromSecretKey);
  warnIfBare(key);
  writeOutput(out, key.encode({ format }), format, { overwrite });
  report({ data: { publicKeyFile: out, ...key }, lines: [`${out}: public key ${key.fingerprint}`] }, reporting);
}

export function addPubkey(program: Command): void {
  addCommand(program, 'pubkey', 'rebuild the public key from a secret key', [
    'tropsig pubkey',
    'tropsig pubkey --key alice.key --out alice.pub',
  ])
    .addOption(keyOption('key'))
    .option('-o, --out <file>', 'write it here (default: stdout)')
    .addOption(formatOption())
    .addOption(forceOption())
    .action(pubkey);
}
