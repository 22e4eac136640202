// What a listed name plainly means, when no file has that very name.

/** Names that look the same are compared in this form. macOS and some archives change one form to the other. */
export function composed(name: string): string {
  return name.normalize('NFC');
}

function withoutEmptyParts(name: string): string {
  return name
    .split('/')
    .filter((part) => part !== '' && part !== '.')
    .join('/');
}

/** What tools and editors do to a name, undone: Windows separators, space at the ends, and a `*` one column late. */
const REPAIRS: readonly ((name: string) => string)[] = [
  (name) => name.trimEnd(),
  (name) => name.trimStart(),
  (name) => name.replace(/^\*/, ''),
  (name) => name.replaceAll('\\', '/'),
];

/** The name and each repair of it, composed. `hasMark` says that its first character may be a mark of `shasum`. */
export function spellingsOf(name: string, hasMark: boolean): string[] {
  const names = new Set(hasMark ? [name, name.slice(1)] : [name]);
  for (const repair of REPAIRS) for (const earlier of [...names]) names.add(repair(earlier));
  const plain = [...names].map((it) => composed(withoutEmptyParts(it)));
  return [...new Set(plain)].filter((it) => it !== '' && !it.split('/').includes('..'));
}

export function baseName(name: string): string {
  return name.slice(name.lastIndexOf('/') + 1);
}

export function parentOf(name: string): string {
  return name.slice(0, Math.max(0, name.lastIndexOf('/')));
}

export function childOf(folder: string, name: string): string {
  return folder === '' ? name : `${folder}/${name}`;
}

/** Every folder that one of the names is in, at any depth. The top is ''. */
export function foldersOf(names: Iterable<string>): Set<string> {
  const folders = new Set<string>();
  for (const name of names) {
    folders.add('');
    for (let end = name.indexOf('/'); end >= 0; end = name.indexOf('/', end + 1)) folders.add(name.slice(0, end));
  }
  return folders;
}

/** Adds a value to the list that a map holds under a key. */
export function addTo<Value>(map: Map<string, Value[]>, key: string, value: Value): void {
  const values = map.get(key);
  if (values) values.push(value);
  else map.set(key, [value]);
}
