// Looks names up inside one folder, and lets one lead out of it only on request.

import { isUtf8 } from 'node:buffer';
import { lstatSync, readdirSync, readlinkSync, type Stats, statSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, normalize, relative, sep } from 'node:path';
import { nameWithin, withFileName } from '@tropsig/files';
import { TropsigError } from '@tropsig/tropical-algebra';
import { ambiguous } from '../../check/findings.js';
import { type Route, routeOf } from '../../check/route.js';
import { addTo, childOf, composed, parentOf } from '../../list/spellings.js';
import type { Hashable } from '../hashing/hash.js';

/** A regular file, nothing, or why what is there is no such file. */
type Found = Hashable | undefined | string;

/** Which links are followed. */
export type Follow = 'none' | 'inside' | 'all';

const TOO_LONG = /(?:^|\/)[^/]{256}/;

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

export function statOf(path: string): Stats | undefined {
  return orNothing(path, () => statSync(path, { throwIfNoEntry: false }));
}

/**
 * Deno gives a link's text as a string, whatever it is asked for, and a U+FFFD there may stand for other bytes. The text
 * is the link's own if it has the link's length, and leads where the link does.
 */
function isTextOf(path: string, text: string): boolean {
  if (!text.includes('\ufffd')) return true;
  const [link, named] = [path, isAbsolute(text) ? text : dirname(path) + sep + text].map(statOf);
  return lstatOf(path)?.size === Buffer.byteLength(text) && link?.dev === named?.dev && link?.ino === named?.ino;
}

function readLink(path: string): string {
  const target: Buffer | string = withFileName(path, () => readlinkSync(path, 'buffer'));
  if (typeof target === 'string' ? isTextOf(path, target) : isUtf8(target)) return target.toString();
  throw new TropsigError('ERR_ENCODING', `${path}: the link's target is not UTF-8`);
}

/** A name that no file here can have. Windows would take `\` for a separator, and `:` for a drive or a stream. */
function isImpossible(name: string): boolean {
  return (sep !== '/' && /[\\:]/.test(name)) || TOO_LONG.test(name);
}

export class Root {
  /** As the user wrote it. */
  readonly path: string;
  readonly #prefix: string;
  readonly #linked = new Map<string, boolean>([['', false]]);
  readonly #children = new Map<string, Map<string, string[]>>();
  readonly #folders = new Map<string, string | undefined>();

  constructor(path: string) {
    if (!withFileName(path, () => statSync(path)).isDirectory())
      throw new TropsigError('ERR_NOT_A_FOLDER', `${path}: is not a folder`);
    this.path = path;
    // After a link, .. is not what `join` takes it for.
    const isTidy = !path.includes('..') || nameWithin(path, join(path)) === '';
    this.#prefix = isTidy ? join(path, 'x').slice(0, -1) : path + sep;
  }

  pathOf(name: string): string {
    return this.#prefix + name || '.';
  }

  /**
   * A path's name from this folder, as its words say: `a/./b` and `a/../a/b` are `a/b`. No link inside the folder has a
   * say in it, since whoever made the folder made those.
   */
  nameAsWritten(path: string): string | undefined {
    return this.isAbove(path) ? relative(this.path, path).replaceAll(sep, '/') : this.#nameByDetour(normalize(path));
  }

  /** Whether a path's words alone put it in this folder. */
  isAbove(path: string): boolean {
    const name = relative(this.path, path);
    return !isAbsolute(name) && name.split(sep)[0] !== '..';
  }

  /** For a path that enters the folder, if at all, through a link on the outside. */
  #nameByDetour(path: string): string | undefined {
    const [parent, base] = [dirname(path), basename(path)];
    if (parent === path || ['.', '..'].includes(base)) return nameWithin(this.path, path);
    if (!this.#folders.has(parent))
      this.#folders.set(parent, this.#nameByDetour(parent) ?? nameWithin(this.path, parent));
    const folder = this.#folders.get(parent);
    return folder === undefined ? undefined : childOf(folder, base);
  }

  #isBehindLink(name: string): boolean {
    const parent = parentOf(name);
    let linked = this.#linked.get(parent);
    if (linked === undefined) {
      linked = this.#isBehindLink(parent) || (lstatOf(this.pathOf(parent))?.isSymbolicLink() ?? false);
      this.#linked.set(parent, linked);
    }
    return linked;
  }

  route(name: string): Route | undefined {
    return routeOf(name, (at, isLast) => {
      const stats = TOO_LONG.test(at) ? undefined : lstatOf(this.pathOf(at));
      if (!stats?.isSymbolicLink()) return stats !== undefined && (isLast || stats.isDirectory());
      const target = readLink(this.pathOf(at));
      // On Windows, an absolute target may start with a drive.
      return isAbsolute(target) ? '/' : target.replaceAll(sep, '/');
    });
  }

  /** A link that leads nowhere for us may lead somewhere for another reader, so what is behind it is not merely absent. */
  #isBehindBrokenLink(name: string): boolean {
    return lstatOf(this.pathOf(name)) ? !statOf(this.pathOf(name)) : this.#isBehindBrokenLink(parentOf(name));
  }

  file(name: string, follow: Follow): Found {
    if (isImpossible(name)) return undefined;
    const path = this.pathOf(name);
    const isBehindLink = this.#isBehindLink(name);
    const stats = isBehindLink ? undefined : lstatOf(path);
    if (!isBehindLink && !stats?.isSymbolicLink())
      return stats && (stats.isFile() ? { path, size: stats.size } : 'is not a regular file');
    if (follow === 'none') return 'is reached through a link, which only --follow-links follows';
    if (follow === 'inside') {
      const route = this.route(name);
      if (!route) return 'is reached through a link that leads out of the folder, which only --follow-links follows';
      return route.end === undefined ? undefined : this.file(route.end, 'none');
    }
    const target = statOf(path);
    if (!target) return this.#isBehindBrokenLink(name) ? 'is reached through a link that leads nowhere' : undefined;
    return target.isFile() ? { path, size: target.size, follow: true } : 'is not a regular file';
  }

  /** The text of a link; false if something else is there. */
  link(name: string): string | false | undefined {
    if (isImpossible(name)) return undefined;
    if (this.#isBehindLink(name)) return false;
    const stats = lstatOf(this.pathOf(name));
    return stats?.isSymbolicLink() ? readLink(this.pathOf(name)) : stats && false;
  }

  /** By composed name. A folder is read once, however many links lead to it. */
  #childrenOf(folder: string): Map<string, string[]> {
    const path = this.pathOf(folder);
    const stats = orNothing(path, () => statSync(path, { bigint: true }));
    const identity = stats?.ino ? `${stats.dev}:${stats.ino}` : path;
    let children = this.#children.get(identity);
    if (!children) {
      children = new Map();
      for (const name of orNothing(path, () => readdirSync(path)) ?? []) addTo(children, composed(name), name);
      this.#children.set(identity, children);
    }
    return children;
  }

  /** The names here that compose to this one. It refuses where there are more than so many ways down. */
  namesLike(name: string, ways: number = 1): string[] {
    let found = [''];
    for (const part of name.split('/')) {
      if (found.length > ways) throw ambiguous(name, found.slice(0, 2));
      found = found.flatMap((folder) => {
        // What a link hides from us is not absent. `file` says whether that link may be followed.
        const children =
          this.#childrenOf(folder).get(part) ?? (this.#isBehindLink(childOf(folder, part)) ? [part] : []);
        return children.map((it) => childOf(folder, it));
      });
    }
    return found;
  }
}
