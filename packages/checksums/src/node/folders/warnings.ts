// What a list does not cover, or what may surprise its user.

import { identify } from '@tropsig/codec';
import { readSmallFile } from '@tropsig/files';
import { about, aboutSome } from '../../check/findings.js';
import type { Link } from '../../list/list.js';
import { foldersOf } from '../../list/spellings.js';
import type { Root } from './root.js';

/**
 * A link's target is covered if every link on the way is in the list, and it ends at a listed file, or at a folder with
 * listed files and no others. `covered` and `others` are the names in the folder that the list does and does not cover.
 */
export function uncoveredLinks(
  root: Root,
  links: readonly Link[],
  covered: ReadonlySet<string>,
  others: readonly string[],
): string[] {
  if (links.length === 0) return [];
  const [withCovered, withOthers] = [foldersOf(covered), foldersOf(others)];
  const [leaving, unlisted]: string[][] = [[], []];
  for (const { name } of links) {
    try {
      if (!root.link(name)) continue;
      const { end, links: hops = [] } = root.route(name) ?? {};
      if (end === undefined) leaving.push(name);
      else if (
        !hops.every((hop) => covered.has(hop)) ||
        withOthers.has(end) ||
        !(covered.has(end) || withCovered.has(end))
      )
        unlisted.push(name);
    } catch {
      leaving.push(name);
    }
  }
  const remedy = 'so only their text is covered (signing with --follow-links covers their targets)';
  return [
    ...about(leaving, `these links lead out of the folder or nowhere, ${remedy}`),
    ...about(unlisted, `these links lead to what the list leaves out, ${remedy}`),
  ];
}

export function emptyFolders(names: readonly string[]): string[] {
  return aboutSome(names, 'a list does not cover empty folders');
}

/** Names that look alike, and that macOS takes for one. */
export function lookAlikes(names: readonly string[]): string[] {
  const forms = new Map<string, number>();
  const all = new Set(names);
  for (const name of all) {
    const composed = name.normalize('NFC');
    if (composed !== name) forms.set(composed, (forms.get(composed) ?? Number(all.has(composed))) + 1);
  }
  const twins = [...forms].filter(([, count]) => count > 1).map(([name]) => name);
  return aboutSome(twins, 'these names each have two Unicode forms, which count as different files');
}

export function unmatched(globs: readonly string[]): string[] {
  return about(globs, 'nothing matches what was to be excluded');
}

export function repositories(names: readonly string[]): string[] {
  const found = names.flatMap((name) => (name.includes('.git') && /^(?:.*?\/)?\.git(?=\/|$)/s.exec(name)?.[0]) || []);
  return aboutSome(
    [...new Set(found)],
    'git changes these at almost every command, which breaks the signature; leave them out with --exclude .git',
  );
}

/** Those of OpenSSL, OpenSSH and GnuPG, of age, and of minisign and signify. */
const OTHER_SECRET_KEY =
  /^-----BEGIN [A-Z\d .-]*PRIVATE KEY(?: BLOCK)?-----\r?$|^AGE-SECRET-KEY-1\w{58}|^untrusted comment: .*secret key\r?$/m;

function isSecretKey(path: string): boolean {
  try {
    const bytes = readSmallFile(path, { regular: true, follow: true });
    const text = Buffer.from(bytes).toString('latin1').replaceAll('\0', '');
    if (OTHER_SECRET_KEY.test(text) || /^-----BEGIN TROPSIG [A-Z ]*SECRET KEY-----\r?$/m.test(text)) return true;
    return identify(bytes).object.type.endsWith('secret-key');
  } catch {
    return false;
  }
}

/** `suspects` are the files that seemed to be keys while they were hashed. */
export function secretKeys(suspects: readonly { name: string; path: string }[]): string[] {
  return suspects
    .filter(({ path }) => isSecretKey(path))
    .map(({ name }) => `the secret key ${name} is in the folder; do not publish it`)
    .sort();
}
