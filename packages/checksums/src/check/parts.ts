import type { Checksum, Link } from '../list/list.js';
import type { ReadList } from '../list/parse.js';
import { addTo, composed, spellingsOf } from '../list/spellings.js';

type Part = ReadList & { files: Checksum[]; links: Link[] };

/**
 * For each of these folders that has entries, a list of those, by their names from there. The top is ''. An entry
 * belongs to a folder under any spelling that has no entry of its own, unless `isElsewhere` says that the file is
 * checked under its very name, and needs no check as `rest` in `folder`.
 */
export function partsOf(
  list: ReadList,
  folders: ReadonlySet<string>,
  isElsewhere: (name: string, folder: string, rest: string) => boolean,
): Map<string, ReadList> {
  const parts = new Map<string, Part>();
  const listed = new Set([...list.files, ...list.links].map(({ name }) => name));
  const byComposed = new Map<string, string[]>();
  for (const folder of folders) addTo(byComposed, composed(folder), folder);
  const place = (name: string, add: (part: Part, rest: string) => unknown): void => {
    const done = new Set<string>();
    for (const form of new Set([name, ...spellingsOf(name, list.marked.has(name))])) {
      for (const { index } of form.matchAll(/\//g)) {
        const [written, rest] = [form.slice(0, index), form.slice(index + 1)];
        for (const folder of byComposed.get(composed(written)) ?? []) {
          const path = `${folder}/${rest}`;
          if (done.has(folder) || (path !== name && (listed.has(path) || isElsewhere(name, folder, rest)))) continue;
          done.add(folder);
          const part = parts.get(folder) ?? { ...list, files: [], links: [], marked: new Set(), isPart: true };
          parts.set(folder, part);
          add(part, rest);
        }
      }
    }
  };
  for (const file of list.files) place(file.name, ({ files }, name) => files.push({ ...file, name }));
  for (const link of list.links) place(link.name, ({ links }, name) => links.push({ ...link, name }));
  return new Map<string, ReadList>(parts).set('', list);
}
