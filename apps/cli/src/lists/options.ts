import { LIST_HASHES, type ListHash } from '@tropsig/checksums';
import { Option } from 'commander';
import { usageError } from '../io/terminal.js';
import { repeatable } from '../options.js';

export interface FolderFlags {
  readonly hash?: ListHash;
  readonly list?: string;
  readonly exclude?: string[];
}

export function folderOptions(): Option[] {
  return [
    new Option('--hash <name>', "for a folder: its list's hash (default: sha512, in SHA512SUMS)").choices(LIST_HASHES),
    new Option('--list <file>', 'for a folder: keep its list here, and not inside it'),
    repeatable('--exclude <glob>', 'for a folder: what its list leaves out, such as .git or *.log; may be repeated'),
  ];
}

/** Refuses options for a folder where there is none. `others` are further such options, by flag. */
export function checkFolderFlags(
  { hash, list, exclude }: FolderFlags,
  folders: number,
  others: Record<string, unknown> = {},
): void {
  const [given] = Object.entries({ '--hash': hash, '--list': list, '--exclude': exclude, ...others }).filter(
    ([, value]) => value !== undefined,
  );
  if (given && folders === 0) throw usageError(`${given[0]} is for a folder, and none is given`);
  if (list === '' || list === '-') throw usageError("--list takes a file's name");
  if (list !== undefined && folders > 1) throw usageError('--list names one list, so it takes one folder');
}

export function count(number: number, noun: string): string {
  return `${number} ${noun}${number === 1 ? '' : 's'}`;
}
