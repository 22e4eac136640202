import { statSync } from 'node:fs';
import { basename } from 'node:path';
import type { Format } from '@tropsig/codec';
import { checkOptions, TropsigError } from '@tropsig/scheme-core';
import type { SigningKey } from '../signing-key.js';
import { descriptorAt, type FileRef, withDescriptor, writeAll } from './descriptors.js';
import { withFileName } from './errors.js';
import { allOrNothing, StagedFile } from './staged.js';

export interface WriteOptions {
  /** Replace an existing file. Without it, one throws ERR_EXISTS. */
  readonly overwrite?: boolean;
  /** Mode 0600. */
  readonly secret?: boolean;
}

export interface KeyPairOptions {
  readonly overwrite?: boolean;
  /** `armour` by default. */
  readonly format?: Format;
  readonly passphrase?: string;
}

/** Whether a path leads to a folder, a pipe or a device, which must never be replaced. */
function isSpecial(path: string): boolean {
  return withFileName(path, () => statSync(path, { throwIfNoEntry: false })?.isFile() === false);
}

function stage(paths: readonly string[], prefix?: string): StagedFile[] {
  const special = paths.find(isSpecial);
  if (special) throw new TropsigError('ERR_NOT_A_FILE', `${special}: is a folder or a device, not a file`);
  return paths.map((path) => new StagedFile(path, prefix));
}

/**
 * Writes a file whole or not at all: beside the target, synced, then renamed. Pipes and devices are written to, and so
 * is a descriptor under a name such as /dev/stdout, whose file may be a log that is open for appending.
 */
export function writeFileSafely(file: FileRef, bytes: Uint8Array, options: WriteOptions = {}): void {
  checkOptions(options, ['overwrite', 'secret']);
  if (typeof file === 'number' || isSpecial(file)) {
    withDescriptor(file, 'w', (fd) => writeAll(fd, bytes));
    return;
  }
  const descriptor = descriptorAt(file);
  if (descriptor !== undefined) {
    withFileName(file, () => writeAll(descriptor, bytes));
    return;
  }
  const staged = new StagedFile(file);
  allOrNothing([staged], () => {
    staged.write(bytes, options.secret ?? false);
    staged.commit(options.overwrite ?? false);
  });
}

/**
 * Writes `name.key` (mode 0600) and `name.pub`. If either fails, both paths are left as they were, or else the error
 * names the backup. A kill between the two final renames leaves the whole secret key, from which the public key follows.
 */
export function writeKeyPair(name: string, key: SigningKey, options: KeyPairOptions = {}): void {
  checkOptions(options, ['overwrite', 'format', 'passphrase']);
  const { overwrite = false, format = 'armour', passphrase } = options;
  const [secret, published] = stage([`${name}.key`, `${name}.pub`]);
  allOrNothing([secret, published], () => {
    secret.write(key.encode({ format, passphrase }), true);
    published.write(key.verifyingKey.encode({ format }), false);
    if (overwrite) secret.backUp();
    secret.commit(overwrite);
    published.commit(overwrite);
  });
}

/**
 * Writes or replaces `path` and `path.tsig`. If either fails, both are left as they were, or else the error names the
 * backups. The file is the first to go and the last to arrive, so a kill never leaves it beside another signature. It
 * can leave `.NAME.tropsig-*` files.
 */
export function writeSignedFile(path: string, contents: Uint8Array, signature: Uint8Array): void {
  const [file, beside] = stage([path, `${path}.tsig`], `.${basename(path)}`);
  allOrNothing([file, beside], () => {
    file.write(contents, false);
    beside.write(signature, false);
    beside.backUp();
    file.setAside();
    beside.commit(true);
    file.commit(true);
  });
}
