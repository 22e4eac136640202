import {
  closeSync,
  constants,
  copyFileSync,
  existsSync,
  fsyncSync,
  linkSync,
  lstatSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { writeAll } from './descriptors.js';
import { systemCode, withFileName } from './errors.js';

/** How FAT and some network file systems say that they have no hard links. Windows says EISDIR on exFAT. */
const NO_LINKS = ['EPERM', 'ENOTSUP', 'EOPNOTSUPP', 'ENOSYS', 'EISDIR', 'EINVAL', 'EXDEV', 'EMLINK', 'EACCES'];

function sync(path: string, flags: string): void {
  const fd = openSync(path, flags);
  try {
    fsyncSync(fd);
  } finally {
    closeSync(fd);
  }
}

/** A second name for a file, which fails if the name is taken. */
function linkOrCopy(from: string, to: string): void {
  try {
    linkSync(from, to);
    return;
  } catch (error) {
    if (!NO_LINKS.includes(systemCode(error) ?? '')) throw error;
  }
  copyFileSync(from, to, constants.COPYFILE_EXCL);
  try {
    // Windows syncs only what is open for writing, and elsewhere the copy may be read-only.
    sync(to, process.platform === 'win32' ? 'r+' : 'r');
  } catch (error) {
    rmSync(to, { force: true });
    throw error;
  }
}

function syncFolder(folder: string): void {
  try {
    sync(folder, 'r');
  } catch {
    // Not every system can sync a folder, and the file is in place either way.
  }
}

/** New contents for a path, written and synced beside it, which then take its place in one step. */
export class StagedFile {
  readonly #path: string;
  /** Where the path leads, so that a link keeps pointing at the new contents. */
  readonly #target: string;
  readonly #existed: boolean;
  readonly #temporary: string;
  readonly #backup: string;

  /** `prefix` starts the names of the files that a kill can leave beside the path. */
  constructor(path: string, prefix: string = '') {
    this.#path = path;
    this.#existed = withFileName(path, () => statSync(path, { throwIfNoEntry: false }) !== undefined);
    this.#target = withFileName(path, () =>
      this.#existed && lstatSync(path).isSymbolicLink() ? realpathSync.native(path) : path,
    );
    const stem = join(dirname(this.#target), `${prefix}.tropsig-${crypto.randomUUID()}`);
    this.#temporary = `${stem}.tmp`;
    this.#backup = `${stem}.old`;
  }

  write(bytes: Uint8Array, secret: boolean): void {
    withFileName(this.#path, () => {
      const fd = openSync(this.#temporary, 'wx', secret ? 0o600 : 0o666);
      try {
        writeAll(fd, bytes);
        fsyncSync(fd);
      } finally {
        closeSync(fd);
      }
    });
  }

  /** Keeps the present contents until `finish`, for `undo`. */
  backUp(): void {
    if (this.#existed) withFileName(this.#path, () => linkOrCopy(this.#target, this.#backup));
  }

  /** Takes the present contents away from the path, and keeps them for `undo`. */
  setAside(): void {
    if (this.#existed) withFileName(this.#path, () => renameSync(this.#target, this.#backup));
  }

  /** Without `overwrite`, exactly one of several racing writers succeeds. */
  commit(overwrite: boolean): void {
    withFileName(this.#path, () => (overwrite ? renameSync : linkOrCopy)(this.#temporary, this.#target));
  }

  undo(): void {
    if (this.#existed) renameSync(this.#backup, this.#target);
    else rmSync(this.#target, { force: true });
  }

  /** Removes what is left beside the path, whether or not the commit happened. */
  finish(): void {
    for (const leftover of [this.#temporary, this.#backup]) {
      if (existsSync(leftover)) rmSync(leftover);
    }
    syncFolder(dirname(this.#target));
  }
}
