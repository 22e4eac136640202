// Looks names up inside one folder, and never lets one lead out of it.

import { isUtf8 } from 'node:buffer';
import { lstatSync, readlinkSync, realpathSync, type Stats, statSync } from 'node:fs';
import { isAbsolute, join, relative, resolve, sep } from 'node:path';
import { TropsigError } from '@tropsig/scheme-core';
import { withFileName } from '@tropsig/signer/node';

/** A regular file, nothing, or why what is there is no such file. */
export type Found = { readonly path: string; readonly size: number } | undefined | string;

function orNothing<Value>(path: string, look: () => Value): Value | undefined {
  try {
    return withFileName(path, look);
  } catch (error) {
    if (error instanceof TropsigError && error.code === 'ERR_NOT_FOUND') return undefined;
    throw error;
  }
}

export function lstatOf(path: string): Stats | undefined {
  return orNothing(path, () => lstatSync(path, { throwIfNoEntry: false }));
}

export class Root {
  /** As the user would write it. */
  readonly path: string;
  readonly #real: string;
  readonly #prefix: string;
  readonly #linked = new Map<string, boolean>([['', false]]);

  constructor(path: string) {
    this.#real = withFileName(path, () => realpathSync.native(path));
    if (!statSync(this.#real).isDirectory()) throw new TropsigError('ERR_NOT_A_FOLDER', `${path}: is not a folder`);
    // After a link, .. is not what `join` takes it for.
    this.path =
      path.includes('..') && orNothing(path, () => realpathSync.native(resolve(path))) !== this.#real
        ? this.#real
        : path;
    this.#prefix = join(this.path, 'x').slice(0, -1);
  }

  pathOf(name: string): string {
    if (sep !== '/' && /[\\:]/.test(name))
      throw new TropsigError('ERR_MALFORMED', `${name}: is no file's name on Windows`);
    return this.#prefix + name;
  }

  /** The name within this folder of what a path leads to, if that exists and is inside. */
  nameOf(path: string): string | undefined {
    let name: string;
    try {
      name = relative(this.#real, realpathSync.native(path));
    } catch {
      return undefined;
    }
    return isAbsolute(name) || name.split(sep)[0] === '..' ? undefined : name.replaceAll(sep, '/');
  }

  #isBehindLink(name: string): boolean {
    const parent = name.slice(0, Math.max(0, name.lastIndexOf('/')));
    let linked = this.#linked.get(parent);
    if (linked === undefined) {
      linked = this.#isBehindLink(parent) || (lstatOf(this.pathOf(parent))?.isSymbolicLink() ?? false);
      this.#linked.set(parent, linked);
    }
    return linked;
  }

  /** With `follow`, links are followed for as long as they end inside the folder. */
  file(name: string, follow: boolean): Found {
    const path = this.pathOf(name);
    const isBehindLink = this.#isBehindLink(name);
    const stats = isBehindLink ? undefined : lstatOf(path);
    if (!isBehindLink && !stats?.isSymbolicLink())
      return stats && (stats.isFile() ? { path, size: stats.size } : 'is not a regular file');
    if (!follow) return 'is reached through a link';
    const target = this.nameOf(path);
    if (target !== undefined) return this.file(target, false);
    return orNothing(path, () => realpathSync.native(path)) && 'is a link that leads out of the folder';
  }

  /** The text of a link; false if something else is there. */
  link(name: string): string | false | undefined {
    const path = this.pathOf(name);
    if (this.#isBehindLink(name)) return false;
    const stats = lstatOf(path);
    if (!stats?.isSymbolicLink()) return stats && false;
    const target = withFileName(path, () => readlinkSync(path, 'buffer'));
    if (!isUtf8(target)) throw new TropsigError('ERR_ENCODING', `${path}: the link's target is not UTF-8`);
    return target.toString();
  }
}
