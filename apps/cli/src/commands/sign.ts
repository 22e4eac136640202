import { TropsigError } from '@tropsig/signer';
import type { Command } from 'commander';
import { digestOf, readBytes, reportingBeside, typeAt, writeOutput } from '../io/files.js';
import { Inputs } from '../io/inputs.js';
import { keyPath, warnIfBare } from '../io/keys.js';
import { inputName, isStdout, STANDARD } from '../io/names.js';
import { isDamaged } from '../io/passphrase.js';
import { type ReportOptions, reportEach } from '../io/report.js';
import { unlock } from '../io/secret-keys.js';
import { companionsIn, defaultOutputFor } from '../io/signatures.js';
import { usageError, warn } from '../io/terminal.js';
import { addCommand, type FormatFlag, formatOption, keyOption, passphraseOption } from '../options.js';

interface Flags extends ReportOptions, FormatFlag {
  readonly key?: string;
  readonly out?: string;
  readonly comment?: string;
  readonly force?: boolean;
  readonly passphraseFile?: string;
}

async function sign(operands: string[], flags: Flags): Promise<void> {
  const { format, comment } = flags;
  if (flags.out !== undefined && operands.length > 1)
    throw usageError('--out names one signature, so it takes one file');
  if (comment !== undefined && isDamaged(comment)) {
    throw new TropsigError('ERR_ENCODING', 'the comment is not UTF-8, or was damaged on its way here');
  }
  // A FILE.tsig beside its FILE is an output. One that is no signature stays an input, and so is never written over.
  const companions = companionsIn(operands);
  const files = operands.filter((file) => !companions.has(file) || typeAt(file) !== 'signature');
  const outputFor = (file: string): string => flags.out ?? defaultOutputFor(file);
  const toStdout = flags.out === undefined ? files.includes(STANDARD) : isStdout(flags.out);
  const reporting = toStdout ? reportingBeside(flags.out ?? STANDARD, flags) : flags;
  const path = keyPath(flags.key, 'key');
  const inputs = new Inputs([...files, path, flags.passphraseFile]);

  const key = await unlock(path, readBytes(path), flags.passphraseFile);
  key.checkSignOptions({ comment });
  warnIfBare(key.verifyingKey);

  await reportEach(files, reporting, (file) => {
    const out = outputFor(file);
    inputs.checkOutput(out, flags.force || !typeAt(out)?.endsWith('key'));
    const signature = key.sign(digestOf(file, key.verifyingKey.params.hash, flags), { comment, format });
    writeOutput(out, signature, format, { overwrite: true });
    const line = `${inputName(file)}: signed, ${out}`;
    if (toStdout && file !== STANDARD && flags.out === undefined && !flags.quiet) warn(line);
    return { data: { signature: out, ...key.verifyingKey }, lines: [line] };
  });
}

export function addSign(program: Command): void {
  addCommand(program, 'sign <files...>', 'sign each FILE, writing FILE.tsig', [
    'tropsig sign report.pdf notes.txt',
    "tropsig sign app.tar --key alice.key --comment 'release 1.2'",
    'tar c src | tropsig sign - > src.tsig',
  ])
    .addOption(keyOption('key'))
    .option('-o, --out <file>', 'write the signature here; - is stdout')
    .option('-c, --comment <text>', 'text that the seal covers, up to 1024 bytes')
    .addOption(passphraseOption())
    .addOption(formatOption())
    .option('-f, --force', 'replace the output even if it holds a key')
    .action(sign);
}
