import { TropsigError } from '@tropsig/signer';
import type { Command } from 'commander';
import { startBatch } from '../files/batch.js';
import { signTask } from '../files/tasks.js';
import type { Setup } from '../files/worker.js';
import { checkFolderFlags, type FolderFlags, folderOptions } from '../folders/options.js';
import { checkOrder, signOneFolder } from '../folders/sign.js';
import { readBytes, reportingBeside, typeAt } from '../io/files.js';
import { Inputs, isFolder } from '../io/inputs.js';
import { keyPath, warnIfBare } from '../io/keys.js';
import { inputName, isStdout, STANDARD } from '../io/names.js';
import { isDamaged } from '../io/passphrase.js';
import { type ReportOptions, reportEach } from '../io/report.js';
import { unlock } from '../io/secret-keys.js';
import { companionsIn, defaultOutputFor } from '../io/signatures.js';
import { usageError, warn } from '../io/terminal.js';
import { addCommand, type FormatFlag, formatOption, keyOption, passphraseOption } from '../options.js';

interface Flags extends ReportOptions, FormatFlag, FolderFlags {
  readonly key?: string;
  readonly out?: string;
  readonly comment?: string;
  readonly force?: boolean;
  readonly passphraseFile?: string;
}

async function sign(operands: string[], flags: Flags): Promise<void> {
  const { format, comment, force } = flags;
  const folders = new Set(operands.filter(isFolder));
  checkFolderFlags(flags, folders.size);
  checkOrder(operands, folders);
  if (flags.out !== undefined && folders.size > 0) throw usageError('--out is for a file; for a folder, give --list');
  if (flags.out !== undefined && operands.length > 1)
    throw usageError('--out names one signature, so it takes one file');
  if (comment !== undefined && isDamaged(comment)) {
    throw new TropsigError('ERR_ENCODING', 'the comment is not UTF-8, or was damaged on its way here');
  }
  // A FILE.tsig beside its FILE is an output. One that is no signature stays an input, and so is never written over.
  const companions = companionsIn(operands);
  const files = operands.filter(
    (file) => !companions.has(file) || folders.has(companions.get(file) ?? '') || typeAt(file) !== 'signature',
  );
  const outputFor = (file: string): string => flags.out ?? defaultOutputFor(file);
  const toStdout = flags.out === undefined ? files.includes(STANDARD) : isStdout(flags.out);
  const reporting = toStdout ? reportingBeside(flags.out ?? STANDARD, flags) : flags;
  const path = keyPath(flags.key, 'key');
  const inputs = new Inputs([...files, path, flags.passphraseFile]);

  const key = await unlock(path, readBytes(path), flags.passphraseFile);
  key.checkSignOptions({ comment });
  warnIfBare(key.verifyingKey);

  // Refused outputs are left out of the jobs, so that no thread writes to one.
  const refused = new Map<string, unknown>();
  const jobs = files.flatMap((file) => {
    try {
      if (folders.has(file)) return [];
      inputs.checkOutput(outputFor(file), true);
      return { file, signature: outputFor(file) };
    } catch (error) {
      refused.set(file, error);
      return [];
    }
  });
  const settings = { comment, format, force };
  // A folder's list must see the signatures that come before it, and none that come after.
  const setup = folders.size > 0 ? undefined : (): Setup => ({ key: key.encode(), settings });
  const next = startBatch(jobs, signTask(key, settings), setup, flags);

  await reportEach(files, reporting, async (file) => {
    if (folders.has(file)) return signOneFolder(file, { key, keyFile: path, inputs }, flags);
    if (refused.has(file)) throw refused.get(file);
    await next();
    const out = outputFor(file);
    const line = `${inputName(file)}: signed, ${out}`;
    if (toStdout && file !== STANDARD && flags.out === undefined && !flags.quiet) warn(line);
    return { data: { signature: out, ...key.verifyingKey }, lines: [line] };
  });
}

export function addSign(program: Command): void {
  const command = addCommand(
    program,
    'sign <files...>',
    'sign each FILE into FILE.tsig, or a whole FOLDER through FOLDER/SHA512SUMS',
    [
      'tropsig sign release/ --exclude .git',
      'tropsig sign report.pdf notes.txt',
      "tropsig sign app.tar --key alice.key --comment 'release 1.2'",
      'tar c src | tropsig sign - > src.tsig',
    ],
  )
    .addOption(keyOption('key'))
    .option('-o, --out <file>', 'write the signature here; - is stdout')
    .option('-c, --comment <text>', 'text that the seal covers, up to 1024 bytes')
    .addOption(passphraseOption())
    .addOption(formatOption())
    .option('-f, --force', 'replace an output that holds a key, or a list that tropsig did not sign');
  for (const option of folderOptions()) command.addOption(option);
  command.action(sign);
}
