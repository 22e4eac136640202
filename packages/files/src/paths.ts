// Where a path leads, and whether that is inside a folder.

import { lstatSync, readlinkSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { TropsigError } from '@tropsig/tropical-algebra';
import { systemCode, withFileName } from './errors.js';

const MAX_LINKS = 40;

/** Another name in a path's folder. `join` would drop a `..`, which after a link leads somewhere else. */
export function beside(path: string, name: string): string {
  const folder = dirname(path);
  return folder === '.' ? name : folder + (folder.endsWith(sep) ? '' : sep) + name;
}

/** The path itself and, for as long as its last part is a link, each path that this leads to. */
export function* linkChain(path: string): Generator<string> {
  for (let at = path, links = 0; links <= MAX_LINKS; links++) {
    yield at;
    if (!lstatSync(at, { throwIfNoEntry: false })?.isSymbolicLink()) return;
    const target = readlinkSync(at);
    at = isAbsolute(target) ? target : beside(at, target);
  }
}

export function endOfLinks(path: string): string {
  return [...linkChain(path)].at(-1) ?? path;
}

/** The system's answer needs to search every parent of the current folder. Where it may not, this starts from there. */
function realPathOf(path: string): string {
  try {
    return realpathSync.native(path);
  } catch (error) {
    if (systemCode(error) !== 'EACCES' || isAbsolute(path)) throw error;
  }
  if (path === '.') return process.cwd();
  statSync(path); // which throws if links lead nowhere, or in a circle
  const end = endOfLinks(path);
  return end === path ? join(realPathOf(dirname(path)), basename(path)) : realPathOf(end);
}

/**
 * The name, with `/` between its parts, that a path has inside a folder once every link is followed. It is '' for the
 * folder itself, and undefined for a path that lies outside or leads nowhere.
 */
export function nameWithin(folder: string, path: string): string | undefined {
  let name: string;
  try {
    name = relative(realPathOf(folder), realPathOf(path));
  } catch {
    return undefined;
  }
  return isAbsolute(name) || name.split(sep)[0] === '..' ? undefined : name.replaceAll(sep, '/');
}

/** Where each process sees something else. On Linux, /dev/stdin and /dev/fd are links into /proc. */
const PER_PROCESS = /^\/(?:proc|dev\/fd)\//;

/** One call settles the usual case. */
function hasNoLink(path: string): boolean {
  try {
    return realpathSync.native(path) === resolve(path);
  } catch {
    return false;
  }
}

function dependsOnReader(): TropsigError {
  return new TropsigError('ERR_NOT_A_FILE', 'is reached through a link whose end may depend on who reads it');
}

/** The text of a link, if the path is one. Where a link cannot be traced, nobody can say where it leads. */
function targetOf(path: string, isBehindLink: boolean): string | undefined {
  let target: string;
  try {
    target = readlinkSync(path);
  } catch (error) {
    // Under a permission model, the folders above the one that is allowed cannot be looked at.
    const isClosed = !isBehindLink && !('errno' in Object(error));
    if (isClosed || ['EINVAL', 'ENOENT', 'ENOTDIR'].includes(systemCode(error) as string)) return undefined;
    throw error;
  }
  // It stands for bytes that are not UTF-8, which name another path than this text does.
  if (target.includes('\ufffd')) throw dependsOnReader();
  return target;
}

/**
 * Throws if a link on the way leads through a place such as /proc/self/cwd. What is read there now is not what the next
 * program will read. A path that itself names such a place, as /dev/stdin does, is the caller's own choice.
 */
export function checkSameForAll(path: string): void {
  if (sep !== '/' || hasNoLink(path)) return;
  withFileName(path, () => {
    // A relative path stays relative, since the parents of the current folder may be closed to this user.
    let [at, links] = [isAbsolute(path) ? '/' : '.', 0];
    const ahead = path.split('/').reverse();
    const seen = new Set<string>();
    while (ahead.length > 0) {
      const next = join(at, ahead.pop() as string);
      const place = resolve(next);
      if (links === 0 && /^\/(?:proc|dev\/fd|dev\/std\w+)$/.test(place)) return;
      if (PER_PROCESS.test(place)) throw dependsOnReader();
      const target = targetOf(next, links > 0);
      if (target === undefined) at = next;
      else {
        // A circle leads nowhere for anyone. A chain that is too long from here may not be for a reader further in.
        if (seen.size === seen.add([next, ...ahead].join('\0')).size) return;
        if (++links > MAX_LINKS) throw dependsOnReader();
        if (isAbsolute(target)) at = '/';
        ahead.push(...target.split('/').reverse());
      }
    }
  });
}
