import { closeSync, openSync, statSync } from 'node:fs';
import { basename } from 'node:path';
import { type Bytes, bytesOf } from '@tropsig/hash-to-poly';
import { checkOptions, TropsigError } from '@tropsig/tropical-algebra';
import { descriptorAt, type FileRef, nameOf, writeAll } from './descriptors.js';
import { withFileName } from './errors.js';
import { nameWithin } from './paths.js';
import { allOrNothing, StagedFile } from './staged.js';

export interface WriteOptions {
  /** Replace an existing file. Without it, one throws ERR_EXISTS. */
  readonly overwrite?: boolean;
  /** Mode 0600. */
  readonly secret?: boolean;
}

export interface NewFile extends Pick<WriteOptions, 'secret'> {
  readonly path: string;
  readonly bytes: Bytes;
}

/** Whether a path leads to a folder, a pipe or a device, which must never be replaced. */
function isSpecial(path: string): boolean {
  return withFileName(path, () => statSync(path, { throwIfNoEntry: false })?.isFile() === false);
}

/** Anything but bytes would be written short or empty, over what was there. */
function toWrite(contents: Bytes): Uint8Array {
  const bytes = bytesOf(contents as unknown);
  if (bytes) return bytes;
  throw new TropsigError('ERR_INVALID_ARGUMENT', 'the contents must be bytes; encode text with TextEncoder');
}

/** The text "false" would count as true. */
function mayOverwrite({ overwrite = false }: WriteOptions): boolean {
  if (typeof overwrite !== 'string') return overwrite;
  throw new TropsigError('ERR_INVALID_ARGUMENT', 'overwrite must be true or false');
}

function writeToDevice(path: string, bytes: Uint8Array): void {
  withFileName(path, () => {
    const fd = openSync(path, 'w');
    try {
      writeAll(fd, bytes);
    } finally {
      closeSync(fd);
    }
  });
}

function stage(paths: readonly [string, string], prefix?: string): StagedFile[] {
  const special = paths.find(isSpecial);
  if (special) throw new TropsigError('ERR_NOT_A_FILE', `${special}: is a folder or a device, not a file`);
  if (paths[0] === paths[1] || nameWithin(...paths) === '')
    throw new TropsigError('ERR_INVALID_ARGUMENT', `${paths.join(' and ')} are one file, which cannot hold both`);
  return paths.map((path) => new StagedFile(path, prefix));
}

/**
 * Writes a file whole or not at all: beside the target, synced, then renamed. Pipes and devices are written to, and so
 * is a descriptor under a name such as /dev/stdout, whose file may be a log that is open for appending.
 */
export function writeFileSafely(file: FileRef, contents: Bytes, options: WriteOptions = {}): void {
  checkOptions(options, ['overwrite', 'secret']);
  const bytes = toWrite(contents);
  if (typeof file === 'string' && isSpecial(file)) {
    writeToDevice(file, bytes);
    return;
  }
  const descriptor = typeof file === 'number' ? file : descriptorAt(file);
  if (descriptor !== undefined) {
    withFileName(nameOf(file), () => writeAll(descriptor, bytes));
    return;
  }
  const staged = new StagedFile(file as string);
  allOrNothing([staged], () => {
    staged.write(bytes, options.secret ?? false);
    staged.commit(mayOverwrite(options));
  });
}

/**
 * Writes two files, of which the second can be made again from the first. If either fails, both paths are left as they
 * were, or else the error names the backup. A kill between the two final renames leaves the first file whole.
 */
export function writePair(first: NewFile, second: NewFile, options: Pick<WriteOptions, 'overwrite'> = {}): void {
  checkOptions(options, ['overwrite']);
  const overwrite = mayOverwrite(options);
  const [original, derived] = stage([first.path, second.path]);
  allOrNothing([original, derived], () => {
    original.write(toWrite(first.bytes), first.secret ?? false);
    derived.write(toWrite(second.bytes), second.secret ?? false);
    if (overwrite) original.backUp();
    original.commit(overwrite);
    derived.commit(overwrite);
  });
}

/**
 * Writes or replaces a file and its sidecar, which is a file that describes it. If either fails, both are left as they
 * were, or else the error names the backups. The file is the first to go and the last to arrive, so a kill never leaves
 * it beside another sidecar. It can leave `.NAME.tropsig-*` files.
 */
export function writeWithSidecar(main: NewFile, sidecar: NewFile): void {
  const [file, beside] = stage([main.path, sidecar.path], `.${basename(main.path)}`);
  allOrNothing([file, beside], () => {
    file.write(toWrite(main.bytes), main.secret ?? false);
    beside.write(toWrite(sidecar.bytes), sidecar.secret ?? false);
    beside.backUp();
    file.setAside();
    beside.commit(true);
    file.commit(true);
  });
}
