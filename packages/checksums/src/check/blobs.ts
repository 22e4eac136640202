// Checks Blobs or streams against a signed list, in any runtime.

import type { Bytes, Source } from '@tropsig/hash-to-poly';
import type { Encoded, TrustPolicy } from '@tropsig/signer';
import { checkOptions, TropsigError } from '@tropsig/tropical-algebra';
import { bytesOfList } from '../list/lines.js';
import { checkHasNames, type ReadList } from '../list/parse.js';
import { baseName } from '../list/spellings.js';
import { noteOwnNames, notePrefixes, noteRenamed } from './causes.js';
import { compare } from './compare.js';
import { about, type Findings } from './findings.js';
import { ListIndex } from './named.js';
import { cancelAll, canReread, type SourceOptions, sourceReader } from './sources.js';
import { checkFlags, type FolderVerdict, verifySigned } from './verdict.js';

/**
 * A `File` is one. A name is a path from the list's folder, with `/` between its parts. Without `whole`, any other path
 * is found by its base name, so a valid verdict does not make it a safe place to save the file.
 */
export type NamedBlob = { readonly name: string } & (Blob | { readonly contents: Source });

/** `onProgress` is given a total only if no file is a stream. */
export interface VerifyBlobsOptions extends SourceOptions {
  /** The files are a whole folder: each is found by its path alone, and every listed file must be among them. */
  readonly whole?: boolean;
  /** What messages call the list. */
  readonly listName?: string;
  /** Add `steps` to the verdict: every check of the signature. */
  readonly explain?: boolean;
}

function noteAbsent(list: ReadList, index: ListIndex, listName: string, findings: Findings): void {
  for (const { name } of list.files) if (!index.found.has(name)) findings.missing.add(name);
  const own = [listName, `${listName}.tsig`];
  // They are no longer reported as changed, and must not then pass for sound.
  for (const name of own) if (findings.changed.has(name)) findings.checked.delete(name);
  noteOwnNames(findings, own);
  notePrefixes(findings, 'the chosen folder', (name) => findings.extra.has(name));
  const links = list.links.map(({ name }) => name);
  findings.warn(about(links, 'the list also records these links, and where they point cannot be seen from here'));
}

/**
 * Verifies a list's signature, and then that each file is in the list and matches it. Files are read one after another,
 * in constant memory. If the check fails with an error, or is stopped, it cancels the streams.
 *
 * @example
 * const { valid } = await verifyBlobs(list, signature, [{ name: 'app.tar', contents: response }], policy);
 */
export async function verifyBlobs(
  list: Bytes | string,
  signature: Encoded,
  files: Iterable<NamedBlob>,
  policy: TrustPolicy,
  options: VerifyBlobsOptions = {},
): Promise<FolderVerdict> {
  checkOptions(options, ['whole', 'listName', 'explain', 'createHasher', 'signal', 'onProgress']);
  const { whole, listName = 'the list', explain, signal } = options;
  checkFlags({ whole });
  const given = Symbol.iterator in Object(files) ? [...files] : undefined;
  if (!given?.every((file) => typeof file?.name === 'string')) {
    throw new TropsigError(
      'ERR_INVALID_ARGUMENT',
      'the files must be a list of File objects, or of { name, contents }',
    );
  }
  const chosen = given.map((it) => ({
    name: it.name,
    path: it.name,
    base: whole ? undefined : baseName(it.name),
    file: 'contents' in it ? it.contents : it,
  }));
  // A Node stream that fails before its turn would end the process. Its error is reported when the turn comes.
  for (const { file } of chosen) Object(file).on?.('error', () => {});
  const signed = { name: listName, bytes: bytesOfList(list), signature };

  const reader = sourceReader(options);
  const check = async (entries: ReadList, findings: Findings): Promise<void> => {
    if (whole) checkHasNames(entries);
    const index = new ListIndex(whole ? { ...entries, lone: undefined } : entries);
    await compare(index.pair(chosen, findings), reader, findings);
    const extra = chosen.filter(({ name, file }) => findings.extra.has(name) && canReread(file));
    await noteRenamed(extra, entries.files, reader, findings);
    if (whole) noteAbsent(entries, index, listName, findings);
  };
  try {
    return await verifySigned(signed, policy, { explain, signal, chosen: chosen.map(({ name }) => name) }, check);
  } catch (error) {
    cancelAll(
      chosen.map(({ file }) => file),
      error,
    );
    throw error;
  }
}
