// Where a name leads inside a folder, whether its links are on a disk or recorded in a list.

import type { ChecksumList } from '../list/list.js';

/** Where a name ends inside the folder, if anything is there, and the links on the way. */
export interface Route {
  readonly end: string | undefined;
  readonly links: readonly string[];
}

/** For a link, its target, with `/` between its parts. For anything else, whether the route can go there. */
type Look = (name: string, isLast: boolean) => string | boolean;

const MAX_LINKS = 40;

/**
 * Follows links one hop at a time. It is undefined as soon as a hop is absolute or climbs out, even if it would come
 * back, since where such a link ends depends on who reads it and on where the folder is. A circle has no route either.
 */
export function routeOf(name: string, look: Look): Route | undefined {
  const [reached, ahead, links]: string[][] = [[], name.split('/').reverse(), []];
  for (let part = ahead.pop(); part !== undefined; part = ahead.pop()) {
    if (part === '..' && reached.pop() === undefined) return undefined;
    if (['', '.', '..'].includes(part)) continue;
    const at = [...reached, part].join('/');
    const found = look(at, ahead.length === 0);
    if (found === false) return { end: undefined, links };
    if (found === true) reached.push(part);
    else if (links.push(at) > MAX_LINKS || found.startsWith('/')) return undefined;
    else ahead.push(...found.split('/').reverse());
  }
  return { end: reached.join('/'), links };
}

export function targetsOf({ links }: ChecksumList): Map<string, string> {
  return new Map(links.map(({ name, target }) => [name, target]));
}

/** Where a name leads by the links that a list records, which are signed too. */
export function recordedRoute(name: string, targets: ReadonlyMap<string, string>): Route | undefined {
  return routeOf(name, (at) => targets.get(at) || true);
}
