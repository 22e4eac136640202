import { realpathSync } from 'node:fs';
import { join, sep } from 'node:path';
import { signFolder } from '@tropsig/checksums/node';
import { type SigningKey, TropsigError } from '@tropsig/signer';
import type { SignSettings } from '../files/tasks.js';
import { type Inputs, statOf } from '../io/inputs.js';
import { checkName, STANDARD } from '../io/names.js';
import { progressBar } from '../io/progress.js';
import type { Report, ReportOptions } from '../io/report.js';
import { usageError } from '../io/terminal.js';
import { count, type FolderFlags } from './options.js';

/** The name that a path has inside a folder, if it lies there. */
function nameWithin(folder: string, path: string): string | undefined {
  const stats = path === STANDARD ? undefined : statOf(path, 0);
  if (!(stats?.isFile() || stats?.isDirectory())) return undefined;
  const [top, real] = [join(realpathSync.native(folder), sep), realpathSync.native(path)];
  return real.startsWith(top) ? real.slice(top.length).replaceAll(sep, '/') : undefined;
}

/** A signature that is written into a folder after its list would make the folder fail. */
export function checkOrder(operands: readonly string[], folders: ReadonlySet<string>): void {
  for (const folder of folders) {
    const inner = operands.slice(operands.lastIndexOf(folder) + 1).find((later) => nameWithin(folder, later));
    if (inner !== undefined)
      throw usageError(`${inner}: is inside ${folder}, so it must be signed first; give it before the folder`);
  }
}

export async function signOneFolder(
  folder: string,
  { key, keyFile, inputs }: { key: SigningKey; keyFile: string; inputs: Inputs },
  flags: FolderFlags & SignSettings & ReportOptions,
): Promise<Report> {
  checkName(folder);
  const { hash = 'sha512', list, exclude, comment, format, force: overwrite } = flags;
  const path = list ?? join(folder, `${hash.toUpperCase()}SUMS`);
  for (const out of [path, `${path}.tsig`]) inputs.checkOutput(out, true);
  const onProgress = progressBar(folder, flags);
  const signed = await signFolder(folder, key, { hash, list, exclude, comment, format, overwrite, onProgress }).catch(
    (error: unknown) => {
      if (!(error instanceof TropsigError && error.code === 'ERR_EXISTS')) throw error;
      throw new TropsigError(error.code, `${error.message}; --force replaces it`);
    },
  );

  const keyName = nameWithin(folder, keyFile);
  const holdsKey = signed.files.some(({ name }) => name === keyName);
  const warnings = [
    ...signed.warnings,
    ...(holdsKey ? [`the secret key ${keyName} is in the folder; do not publish it`] : []),
  ];
  const [files, links] = [signed.files.length, signed.links.length];
  const contents = count(files, 'file') + (links > 0 ? ` and ${count(links, 'link')}` : '');
  return {
    data: { list: signed.list, signature: signed.signature, files, links, warnings, ...key.verifyingKey },
    lines: [`${folder}: signed ${contents}, ${signed.signature}`],
    problems: warnings.map((warning) => `warning: ${folder}: ${warning}`),
  };
}
