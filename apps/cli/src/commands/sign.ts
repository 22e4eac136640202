import { type SigningKey, TropsigError } from '@tropsig/signer';
import { type Inputs, nameWithin } from '@tropsig/signer/node';
import type { Command } from 'commander';
import { inputName, isFolder, isStdout, STANDARD } from '../arguments/names.js';
import { addCommand, type FormatFlag, formatOption, keyOption, passphraseOption } from '../arguments/options.js';
import { companionsIn, defaultOutputFor } from '../arguments/signatures.js';
import { withHint } from '../files/hints.js';
import { inputsOf, isSignature, readBytes } from '../files/read.js';
import { checkOutput, checkShowable, reportingBeside } from '../files/write.js';
import { keyPath, warnIfBare } from '../keys/files.js';
import { isDamaged } from '../keys/passphrase.js';
import { unlock } from '../keys/secret-keys.js';
import { checkListFlags, type ListFlags, listOptions } from '../lists/options.js';
import { usageError, warn } from '../terminal/output.js';
import { reportEach } from '../terminal/report.js';
import { startBatch } from '../threads/batch.js';
import { skipOptimiserFor } from '../threads/optimiser.js';
import { type SignSettings, signTask } from '../threads/tasks.js';

interface Flags extends FormatFlag, ListFlags {
  readonly key?: string;
  readonly out?: string;
  readonly comment?: string;
  readonly force?: boolean;
  readonly passphraseFile?: string;
}

interface Work {
  readonly files: readonly string[];
  readonly folders: ReadonlySet<string>;
  readonly inputs: Inputs;
  readonly settings: SignSettings;
  /** Opens the key at the first call. */
  key(): Promise<SigningKey>;
}

function checkUsage(operands: readonly string[], folders: ReadonlySet<string>, flags: Flags): void {
  checkListFlags(flags, operands, folders.size);
  // A signature that is written into a folder after its list would make the folder fail.
  for (const folder of folders) {
    const inner = operands
      .slice(operands.lastIndexOf(folder) + 1)
      .find((later) => later !== STANDARD && nameWithin(folder, later));
    if (inner !== undefined)
      throw usageError(`${inner}: is inside ${folder}, so it must be signed first; give it before the folder`);
  }
  if (flags.out !== undefined && folders.size > 0) throw usageError('--out is for a file; for a folder, give --list');
  if (flags.out !== undefined && flags.list !== undefined)
    throw usageError("a list's signature is LIST.tsig, so --list takes no --out");
  if (flags.out !== undefined && operands.length > 1)
    throw usageError('--out names one signature, so it takes one file');
  if (flags.comment !== undefined && isDamaged(flags.comment)) {
    throw new TropsigError('ERR_ENCODING', 'the comment is not UTF-8, or was damaged on its way here');
  }
}

/** One list, whose files are hashed while the key is opened. */
async function signOneList({ files, folders, inputs, settings, key }: Work, flags: Flags): Promise<void> {
  const { signNamed, signOneFolder } = await import('../lists/sign.js');
  const list = folders.size === 0 ? flags.list : undefined;
  const signing =
    list === undefined
      ? signOneFolder(files[0], key, { ...settings, inputs }, flags)
      : signNamed(list, files, key, { ...settings, inputs }, flags);
  // A key that does not open is the command's error, and not the list's.
  await Promise.allSettled([signing]).then(key);
  await reportEach([list ?? files[0]], flags, () => signing);
}

async function signEach({ files, folders, inputs, settings, key: open }: Work, flags: Flags): Promise<void> {
  const toStdout = flags.out === undefined ? files.includes(STANDARD) : isStdout(flags.out);
  const reporting = toStdout ? reportingBeside(flags.out ?? STANDARD, flags) : flags;
  const key = await open();
  const outputFor = (file: string): string => flags.out ?? defaultOutputFor(file);
  const jobs = files.flatMap((file) =>
    folders.has(file) ? [] : { file, signature: file === STANDARD ? outputFor(file) : flags.out },
  );
  const next = startBatch(jobs, signTask(key, settings), flags, {
    check({ file }) {
      checkOutput(outputFor(file), inputs, true);
      checkShowable(outputFor(file), flags.format);
    },
    // A folder's list must see the signatures that come before it, and none that come after.
    setup: folders.size > 0 ? undefined : () => ({ key: key.encode(), settings }),
  });
  await reportEach(files, reporting, async (file) => {
    if (folders.has(file))
      return (await import('../lists/sign.js')).signOneFolder(file, open, { ...settings, inputs }, flags);
    await next().catch((error: unknown) => Promise.reject(withHint(error, file, false)));
    const line = `${inputName(file)}: signed, ${outputFor(file)}`;
    if (toStdout && file !== STANDARD && flags.out === undefined && !flags.quiet) warn(line);
    return { data: { signature: outputFor(file), ...key.verifyingKey }, lines: [line] };
  });
}

async function sign(operands: string[], flags: Flags): Promise<void> {
  const { format, comment, force: overwrite, passphraseFile } = flags;
  const folders = new Set(operands.filter(isFolder));
  checkUsage(operands, folders, flags);
  const isNamedList = flags.list !== undefined && folders.size === 0;
  // A FILE.tsig beside its FILE is an output. One that is no signature stays an input, and so is never written over.
  const companions = companionsIn(isNamedList ? [] : operands);
  const files = operands.filter(
    (file) => !companions.has(file) || folders.has(companions.get(file) ?? '') || !isSignature(file),
  );
  if (!isNamedList && folders.size === 0) skipOptimiserFor(files.length);
  const path = keyPath(flags.key, 'key');
  const inputs = inputsOf([...(isNamedList ? [] : files), path, passphraseFile]);

  const open = async (): Promise<SigningKey> => {
    const key = await unlock(path, readBytes(path), passphraseFile);
    key.checkSignOptions({ comment });
    warnIfBare(key.verifyingKey);
    return key;
  };
  let opened: Promise<SigningKey> | undefined;
  const work = { files, folders, inputs, settings: { comment, format, overwrite }, key: () => (opened ??= open()) };
  await (isNamedList || (files.length === 1 && folders.size === 1) ? signOneList : signEach)(work, flags);
}

export function add(program: Command): void {
  const command = addCommand(
    program,
    'sign <files...>',
    'sign each FILE into FILE.tsig, or many through one checksum list',
    [
      'tropsig sign release/ --exclude .git',
      'tropsig sign report.pdf notes.txt',
      'tropsig sign app.tar app.zip --list SHA256SUMS --hash sha256',
      "tropsig sign app.tar --key alice.key --comment 'release 1.2'",
      'tar c src | tropsig sign - > src.tsig',
    ],
  )
    .addOption(keyOption('key'))
    .option('-o, --out <file>', 'write the signature here; - is stdout')
    .option('-c, --comment <text>', 'text that the seal covers, up to 1024 bytes')
    .addOption(passphraseOption())
    .addOption(formatOption())
    .option('-f, --force', 'replace an output that is not an earlier signature or list');
  for (const option of listOptions()) command.addOption(option);
  command.action(sign);
}
