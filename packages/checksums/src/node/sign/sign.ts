import { statSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { checkReplaceable, Inputs, nameWithin, withFileName } from '@tropsig/files';
import { Watch } from '@tropsig/hash-to-poly';
import { checkOptions, TropsigError } from '@tropsig/tropical-algebra';
import { aboutSome } from '../../check/findings.js';
import { checkFlags } from '../../check/verdict.js';
import type { Link } from '../../list/list.js';
import { addTo, baseName, childOf } from '../../list/spellings.js';
import { Exclusions } from '../folders/exclude.js';
import {
  checkHash,
  checkPaths,
  type FolderOptions,
  ownNames,
  readAloneSignature,
  signedHashes,
  usualList,
} from '../folders/location.js';
import { lstatOf, Root } from '../folders/root.js';
import { type Tree, walk } from '../folders/walk.js';
import { emptyFolders, lookAlikes, repositories, uncoveredLinks, unmatched } from '../folders/warnings.js';
import type { Hashable } from '../hashing/hash.js';
import {
  checkOutputs,
  isLeftover,
  type KeySource,
  type SignedFolder,
  type SignListOptions,
  whyKeepList,
  writeList,
} from './output.js';

export interface SignFolderOptions extends FolderOptions, SignListOptions {}

const LIST_OPTIONS = ['hash', 'comment', 'format', 'overwrite', 'inputs', 'threads', 'signal', 'onProgress'] as const;

interface Named {
  readonly name: string;
  readonly file: Hashable;
}

async function contentsOf(
  root: Root,
  tree: Tree,
  followLinks: boolean | undefined,
  watch: Watch,
): Promise<{ files: Named[]; links: Link[] }> {
  const [unfit] = tree.unfit;
  if (tree.unreadable.length > 0) throw tree.unreadable[0].error;
  if (unfit) throw new TropsigError(unfit.code, `${root.pathOf(unfit.name)}: ${unfit.why}; remove it or exclude it`);
  if (tree.files.length === 0) {
    const hint = tree.links.length > 0 ? ', only links; --follow-links signs what they lead to' : '';
    throw new TropsigError('ERR_NOT_FOUND', `${root.path}: holds no file to sign${hint}`);
  }
  const changed = (name: string): TropsigError =>
    new TropsigError('ERR_CHANGED', `${root.pathOf(name)}: changed while the folder was read`);
  const links = tree.links.map((name) => {
    const target = root.link(name);
    if (!target) throw changed(name);
    return { name, target };
  });
  const files: Named[] = [];
  await watch.forEach(tree.files, (name) => {
    const file = root.file(name, followLinks ? 'all' : 'none');
    if (typeof file !== 'object') throw changed(name);
    files.push({ name, file });
  });
  return { files, links };
}

/** A list that covered itself, through whatever link, would be wrong as soon as it was written. */
function checkNotListed(list: string, files: readonly Named[]): void {
  const inputs = new Inputs(files.flatMap(({ file }) => (file.follow ? file.path : [])));
  for (const output of [list, `${list}.tsig`]) checkReplaceable(output, { inputs, overwrite: true });
}

/**
 * Writes the checksum list of every file in a folder, and its signature. If any file cannot be listed, it writes nothing.
 *
 * @example
 * const { list, warnings } = await signFolder('dist', key, { exclude: ['*.map'] });
 */
export async function signFolder(
  folder: string,
  key: KeySource,
  options: SignFolderOptions = {},
): Promise<SignedFolder> {
  checkOptions(options, [...LIST_OPTIONS, 'list', 'exclude', 'followLinks']);
  const { hash = 'sha512', overwrite, followLinks } = options;
  checkFlags({ overwrite, followLinks });
  const watch = new Watch(options);
  watch.check();
  const root = new Root(folder);
  const usual = usualList(root, hash);
  const { list = usual } = options;
  const exclusions = new Exclusions(options.exclude);
  // What no option allows is refused at once. Reading an earlier list waits until the threads are at work.
  checkOutputs(list, { ...options, overwrite: true });

  const own = ownNames(root, list);
  const isOurs = (name: string): boolean =>
    own.includes(name) || (isLeftover(list, baseName(name)) && own[0] === name.replace(/[^/]*$/, () => basename(list)));
  const follows = (name: string): boolean => {
    if (nameWithin(root.pathOf(name), dirname(list)) === undefined) return true;
    throw new TropsigError(
      'ERR_OUTPUT_IS_INPUT',
      `the link ${name} leads to a folder that holds the list; remove it or exclude it`,
    );
  };
  const tree = await walk(
    root,
    {
      excludes: (name, isFolder) => exclusions.has(name, isFolder) || isOurs(name),
      follows: followLinks ? (name) => exclusions.has(name, true) || follows(name) : undefined,
    },
    watch,
  );
  const contents = await contentsOf(root, tree, followLinks, watch);
  checkNotListed(list, contents.files);
  const signed = await writeList(list, contents, key, options);

  const names = [...tree.files, ...tree.links];
  const others = list === usual ? signedHashes(root).filter((other) => other !== hash) : [];
  const warnings = [
    ...signed.warnings,
    ...repositories(names),
    ...emptyFolders(tree.emptyFolders),
    ...uncoveredLinks(
      root,
      contents.links,
      new Set([...names, ...own]),
      tree.excluded.filter((name) => !isOurs(name)),
    ),
    ...lookAlikes(names),
    ...unmatched(exclusions.unused),
    ...aboutSome(
      others.map((other) => usualList(root, other)),
      'an earlier list is now out of date; remove it and sign again',
    ),
  ];
  return { ...signed, warnings };
}

/** After a link, `..` leads elsewhere than its words say, and a list must name the file that was hashed. */
function nameOf(root: Root, path: string): string | undefined {
  const name = root.nameAsWritten(path);
  if (name === undefined || !path.includes('..') || new Inputs([path]).find(root.pathOf(name))) return name;
  const folder = nameWithin(root.path, dirname(path));
  return folder === undefined ? undefined : childOf(folder, basename(path));
}

/** A file outside the list's folder is found again by its base name, so no other entry may have that. */
function checkDistinct(named: readonly (Named & { isOutside: boolean })[]): void {
  const byBase = new Map<string, (typeof named)[number][]>();
  for (const it of named) addTo(byBase, baseName(it.name), it);
  for (const [base, alike] of byBase) {
    if (!alike.some(({ isOutside }) => isOutside)) continue;
    const first = new Inputs([alike[0].file.path]);
    const other = alike.find(({ name, file }) => name !== alike[0].name || first.find(file.path) === undefined);
    if (!other) continue;
    const advice = 'keep the list in a folder that holds both';
    throw new TropsigError(
      'ERR_AMBIGUOUS',
      `${alike[0].file.path} and ${other.file.path} are both called ${base}; ${advice}`,
    );
  }
}

/**
 * Writes a checksum list of these files, and its signature. A file is listed by its path from the list's folder, or by
 * its base name if it lies elsewhere. An earlier list and signature among the files, as a wildcard gives, are left out.
 *
 * @example
 * await signList('dist/SHA256SUMS', ['dist/app.tar', 'dist/app.zip'], key, { hash: 'sha256' });
 */
export async function signList(
  list: string,
  files: readonly string[],
  key: KeySource,
  options: SignListOptions = {},
): Promise<SignedFolder> {
  checkOptions(options, LIST_OPTIONS);
  checkFlags({ overwrite: options.overwrite });
  checkHash(options.hash ?? 'sha512');
  checkPaths(files);
  const watch = new Watch(options);
  watch.check();
  const root = new Root(dirname(list));
  const isEarlier = lstatOf(list) && whyKeepList(list) === undefined && readAloneSignature(`${list}.tsig`);
  const own = isEarlier ? ownNames(root, list) : [];
  const named: (Named & { isOutside: boolean })[] = [];
  await watch.forEach(files, (path) => {
    const name = nameOf(root, path);
    if (name !== undefined && own.includes(name)) return;
    const stats = withFileName(path, () => statSync(path));
    if (!stats.isFile())
      throw new TropsigError('ERR_NOT_A_FILE', `${path}: is not a regular file, so no list can hold it`);
    named.push({
      name: name ?? basename(path),
      isOutside: name === undefined,
      file: { path, size: stats.size, follow: true },
    });
  });
  if (named.length === 0) throw new TropsigError('ERR_NOT_FOUND', `${list}: there is no file to put in the list`);
  checkDistinct(named);
  checkNotListed(list, named);
  const distinct = [...new Map(named.map((it) => [it.name, it])).values()];
  const signed = await writeList(list, { files: distinct, links: [] }, key, options);
  return { ...signed, warnings: [...signed.warnings, ...repositories(distinct.map(({ name }) => name))] };
}
