import type { Checksum, Link } from '../list/list.js';
import type { ReadList } from '../list/parse.js';
import { composed, spellingsOf } from '../list/spellings.js';

type Part = ReadList & { files: Checksum[]; links: Link[] };

/**
 * For each of these folders that has entries, a list of those, by their names from there. The top is ''. An entry
 * belongs to a folder under any spelling that has no entry of its own, unless `isLiteral` says that only the very
 * name counts.
 */
export function partsOf(
  list: ReadList,
  folders: ReadonlySet<string>,
  isLiteral: (name: string) => boolean,
): Map<string, ReadList> {
  const parts = new Map<string, Part>();
  const listed = new Set([...list.files, ...list.links].map(({ name }) => name));
  const place = (name: string, add: (part: Part, rest: string) => unknown): void => {
    const spellings = spellingsOf(name, list.marked.has(name)).filter((it) => !listed.has(it));
    const done = new Set<string>();
    for (const form of spellings.length > 0 && isLiteral(name) ? [name] : [name, ...spellings]) {
      for (const { index } of form.matchAll(/\//g)) {
        const written = form.slice(0, index);
        const folder = [written, composed(written)].find((it) => folders.has(it));
        if (folder === undefined || done.has(composed(folder))) continue;
        done.add(composed(folder));
        const part = parts.get(folder) ?? { ...list, files: [], links: [], marked: new Set() };
        parts.set(folder, part);
        add(part, form.slice(index + 1));
      }
    }
  };
  for (const file of list.files) place(file.name, ({ files }, name) => files.push({ ...file, name }));
  for (const link of list.links) place(link.name, ({ links }, name) => links.push({ ...link, name }));
  return new Map<string, ReadList>(parts).set('', list);
}
