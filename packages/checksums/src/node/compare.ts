// Holds the files on disk against a list.

import { TropsigError } from '@tropsig/scheme-core';
import type { Progress } from '@tropsig/signer/node';
import type { Checksum, ChecksumList } from '../list.js';
import { type Hashable, hashFiles } from './hash.js';
import type { Root } from './root.js';
import { about } from './warnings.js';

/** Names within the folder, by what was found. */
export class Findings {
  readonly changed = new Set<string>();
  readonly missing = new Set<string>();
  readonly extra = new Set<string>();
  readonly unreadable = new Set<string>();
  /** Those whose contents were compared, whatever the result. */
  readonly checked = new Set<string>();
  readonly warnings: string[] = [];

  cannotRead(name: string, error: unknown): void {
    if (!(error instanceof TropsigError)) throw error;
    this.unreadable.add(name);
    this.warnings.push(error.message);
  }
}

export async function compare(
  root: Root,
  list: ChecksumList,
  follow: boolean,
  onProgress: Progress | undefined,
): Promise<Findings> {
  const findings = new Findings();
  const look = (name: string, action: () => void): void => {
    try {
      action();
    } catch (error) {
      findings.cannotRead(name, error);
    }
  };

  for (const { name, target } of list.links) {
    look(name, () => {
      const found = root.link(name);
      if (found !== target) findings[found === undefined ? 'missing' : 'changed'].add(name);
    });
  }
  const present: (Checksum & Hashable)[] = [];
  for (const { name, hash, digest } of list.files) {
    look(name, () => {
      const found = root.file(name, follow);
      if (typeof found === 'object') present.push({ name, hash, digest, path: found.path, size: found.size });
      else findings[found === undefined ? 'missing' : 'changed'].add(name);
      if (typeof found === 'string') findings.warnings.push(`${root.pathOf(name)}: ${found}, and was not read`);
    });
  }
  const misspelt = [...findings.missing].filter((name) => /^\s|\s$|\\/.test(name));
  findings.warnings.push(
    ...about(misspelt, 'these missing names have a backslash, or a space at one end, which counts as part of the name'),
  );
  await hashFiles(present, onProgress, ({ name, digest }, outcome) => {
    if (outcome.status === 'rejected') return findings.cannotRead(name, outcome.reason);
    findings.checked.add(name);
    if (outcome.value !== digest) findings.changed.add(name);
  });
  return findings;
}
