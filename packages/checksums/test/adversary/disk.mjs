// Puts a download on the disk, and says what each form of check hands in from there.
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';

function attempt(action) {
  try {
    return action();
  } catch {
    return undefined;
  }
}

export async function onDisk(download, action) {
  const folder = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), 'tropsig-')));
  const at = (name) => join(folder, name);
  for (const [name, contents] of download) {
    fs.mkdirSync(dirname(at(name)), { recursive: true });
    if (typeof contents === 'string') fs.symlinkSync(contents, at(name));
    else fs.writeFileSync(at(name), contents);
  }
  /** What a reader gets, through any links. */
  const read = (name) => attempt(() => fs.readFileSync(at(name))) ?? Buffer.from('unreadable');
  const inside = (prefix) =>
    fs.readdirSync(at(prefix), { withFileTypes: true }).flatMap((entry) => {
      const name = prefix + entry.name;
      if (entry.isDirectory()) return inside(`${name}/`);
      return { name, contents: entry.isSymbolicLink() ? fs.readlinkSync(at(name)) : read(name) };
    });
  const named = (names) =>
    names.flatMap((name) =>
      attempt(() => fs.statSync(at(name)).isDirectory())
        ? inside(`${name}/`)
        : { name, contents: read(name), isLoose: true },
    );
  try {
    const wildcard = fs.readdirSync(folder).filter((name) => !name.startsWith('.'));
    return await action({ folder, at, read, inside, named, wildcard });
  } finally {
    fs.rmSync(folder, { recursive: true });
  }
}

const LIST = 'SHA512SUMS';
const WHOLE = ['list', 'list from Windows', 'list of each', 'list of a list'];
const LISTED = [...WHOLE, 'list and each', 'two lists'];
/** Spellings of one path. */
const SPELLINGS = ['v2/tool', 'v2/./tool', './v2//tool', 'v2/../v2/tool', 'v1/../v2/./tool'];

const PATTERNS = {
  v2: /(^|\/)v2(\/|$)/,
  '/v1/': /^v1\//,
  tool: /(^|\/)tool(\/|$)/,
  latest: /(^|\/)latest(\/|$)/,
  '*.zip': /\.zip(\/|$)/,
};

/** Half of the time, the user lets some files pass. `excuses` says which, by rules of its own. */
function anyLenience({ pick, below }) {
  if (below(2) === 0) return { options: {} };
  const pattern = pick([...Object.keys(PATTERNS), undefined]);
  const [allowExtra, ignoreMissing] = [!pattern || below(4) === 0, below(4) === 0];
  return {
    options: { allowExtra, ignoreMissing, exclude: pattern ? [pattern] : [] },
    excuses: (name, isLoose) => (allowExtra && !isLoose) || PATTERNS[pattern]?.test(name),
  };
}

/**
 * The forms of check that the library and the command share. `verifier` has a function for each, which is given the
 * folder, the user, any operands and options, and answers yes or no. `honest` names the ways to publish that the form must pass.
 */
export function formsOnDisk(verifier) {
  const form = (honest, run) => ({
    honest,
    run: (download, user, random) => onDisk(download, (disk) => run(disk, user, random)),
  });
  const listIn = ({ read, wildcard }) => read(wildcard.includes(`${LIST}.tsig`) ? LIST : 'SHA256SUMS');
  return {
    folder: form(WHOLE, async (disk, user, random) => {
      const { options, excuses } = anyLenience(random);
      const isYes = await verifier.folder(disk.folder, user, options);
      return { isYes, handed: disk.inside(''), list: listIn(disk), isWhole: !options.ignoreMissing, excuses };
    }),
    'all that a list names': form(LISTED, async (disk, user) => {
      const list = disk.read(LIST);
      const names = [...list.toString().matchAll(/^\w+ {2}(.*)$/gm)].map(([, name]) => name);
      const handed = names.flatMap((listed) => {
        const there = [listed, listed.replaceAll('\\', '/')].filter((name) => fs.existsSync(disk.at(name)));
        return (there.length > 0 ? there : [listed]).map((name) => ({ name, contents: disk.read(name) }));
      });
      return { isYes: await verifier.list(disk.folder, user, LIST), handed, list };
    }),
    'a wildcard against a list': form([...WHOLE, 'list and each'], async (disk, user, random) => {
      const { options, excuses } = anyLenience(random);
      const operands = disk.wildcard.map((name) => `./${name}`);
      const isYes = await verifier.listed(disk.folder, user, LIST, operands, options);
      // A folder that is all that was named may stand for the whole list.
      const isAlone = disk.wildcard.filter((name) => !name.startsWith(LIST)).join() === 'x';
      const handed = disk
        .named(disk.wildcard)
        .map((it) => (isAlone ? { ...it, name: it.name.replace(/^x\//, '') } : it));
      return { isYes, handed, list: disk.read(LIST), excuses };
    }),
    'a path against a list': form(LISTED, async (disk, user, { pick }) => {
      const path = pick(SPELLINGS);
      const isYes = await verifier.listed(disk.folder, user, LIST, [path]);
      const contents = attempt(() => fs.readFileSync(`${disk.folder}/${path}`)) ?? 'unreadable';
      return { isYes, handed: [{ name: 'v2/tool', contents }], list: disk.read(LIST) };
    }),
    'a file': form(['each', 'list and each', 'list of each'], async (disk, user) => ({
      isYes: await verifier.file(disk.folder, user, 'app.zip'),
      handed: [{ name: 'app.zip', contents: disk.read('app.zip') }],
    })),
  };
}
