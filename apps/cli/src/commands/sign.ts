import { type SigningKey, TropsigError } from '@tropsig/signer';
import type { Command } from 'commander';
import { addCommand, type FormatFlag, formatOption, keyOption, passphraseOption } from '../arguments/options.js';
import { inputsOf, isOnlySignature, readBytes } from '../files/read.js';
import { keyPath, warnIfBare } from '../keys/files.js';
import { isDamaged } from '../keys/passphrase.js';
import { unlock } from '../keys/secret-keys.js';
import { checkListFlags, type ListFlags, listOptions } from '../lists/options.js';
import { isFolder } from '../paths/names.js';
import { companionsIn } from '../paths/signatures.js';
import { signEach } from '../signing/each.js';
import { checkOrder } from '../signing/order.js';
import { usageError, warn } from '../terminal/output.js';
import { skipOptimiserFor } from '../threads/optimiser.js';

interface Flags extends FormatFlag, ListFlags {
  readonly key?: string;
  readonly out?: string;
  readonly comment?: string;
  readonly force?: boolean;
  readonly passphraseFile?: string;
}

function checkUsage(operands: readonly string[], folders: ReadonlySet<string>, flags: Flags): void {
  checkListFlags(flags, operands, folders.size);
  if (flags.list !== undefined && folders.size > 1) throw usageError('--list names one list, so it takes one folder');
  if (flags.list !== undefined && folders.size === 1 && operands.length > 1)
    warn(
      "warning: --list is the folder's list; each other file gets a signature of its own, so verify those without it",
    );
  if (flags.out !== undefined && folders.size > 0) throw usageError('--out is for a file; for a folder, give --list');
  if (flags.out !== undefined && flags.list !== undefined)
    throw usageError("a list's signature is LIST.tsig, so --list takes no --out");
  if (flags.out !== undefined && operands.length > 1)
    throw usageError('--out names one signature, so it takes one file');
  if (flags.comment !== undefined && isDamaged(flags.comment)) {
    throw new TropsigError('ERR_ENCODING', 'the comment is not UTF-8, or was damaged on its way here');
  }
}

async function sign(operands: string[], flags: Flags): Promise<void> {
  const { format, comment, force: overwrite, passphraseFile } = flags;
  const folders = new Set(operands.filter(isFolder));
  checkUsage(operands, folders, flags);
  if (comment === '') warn('warning: the comment is empty, so the signature has none');
  const isNamedList = flags.list !== undefined && folders.size === 0;
  // A FILE.tsig beside its FILE is an output. One that is no signature stays an input, and so is never written over.
  const companions = companionsIn(isNamedList ? [] : operands);
  const files = operands.filter(
    (file) => !companions.has(file) || folders.has(companions.get(file) ?? '') || !isOnlySignature(file),
  );
  if (!isNamedList) checkOrder(files, folders, flags);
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
  if (!isNamedList && (files.length > 1 || folders.size === 0)) return signEach(work, flags);
  return (await import('../signing/list.js')).signOneList(work, flags);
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
