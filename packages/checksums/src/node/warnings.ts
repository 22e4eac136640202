// What a list does not cover, or what may surprise its user.

import type { Link } from '../list.js';
import type { Root } from './root.js';

const SHOWN = 8;

/** One line, or none if there are no names. */
export function about(names: readonly string[], text: string): string[] {
  const more = names.length > SHOWN ? `, and ${names.length - SHOWN} more` : '';
  return names.length === 0 ? [] : [`${text}: ${names.toSorted().slice(0, SHOWN).join(', ')}${more}`];
}

export function uncovered(root: Root, emptyFolders: readonly string[], links: readonly Link[]): string[] {
  const leaving = links.map(({ name }) => name).filter((name) => root.nameOf(root.pathOf(name)) === undefined);
  return [
    ...about(emptyFolders, 'a list does not cover empty folders'),
    ...about(leaving, 'these links lead out of the folder or nowhere, so only their text is covered'),
  ];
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
  return about(twins, 'these names each have two Unicode forms, which count as different files');
}

export function unmatched(globs: readonly string[]): string[] {
  return about(globs, 'nothing matches what was to be excluded');
}
