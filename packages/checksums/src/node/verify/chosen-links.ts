// What a list says of the chosen paths that are links. A link that it does not record gets no credit here.

import { existsSync, readdirSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { checkSameForAll, nameWithin, withFileName } from '@tropsig/files';
import type { ListIndex } from '../../check/named.js';
import { recordedRoute } from '../../check/route.js';
import { parentOf } from '../../list/spellings.js';
import type { Root } from '../folders/root.js';

function isVoid(path: string): boolean {
  return !existsSync(path) || (statSync(path).isDirectory() && readdirSync(path).length === 0);
}

export class ChosenLinks {
  readonly #root: Root;
  readonly #index: ListIndex;

  constructor(root: Root, index: ListIndex) {
    this.#root = root;
    this.#index = index;
  }

  /** A link that the list has, with the text that the list gives it. */
  isRecorded(path: string): boolean {
    const name = this.#index.nameFor(this.#root.nameAsWritten(path) ?? '');
    const target = this.#index.targets.get(name);
    if (target === undefined || this.#root.link(name) !== target) return false;
    return nameWithin(this.#root.pathOf(parentOf(name)), dirname(path)) === '';
  }

  /** Whether a recorded link on the way to a path now has another text. A copy in a link's place is no such link. */
  isRetargeted(path: string): boolean {
    const { targets } = this.#index;
    const { links = [] } = recordedRoute(this.#root.nameAsWritten(path) ?? '', targets) ?? {};
    return links.some((name) => {
      const text = this.#root.link(name);
      return typeof text === 'string' && text !== targets.get(name);
    });
  }

  #endOf(path: string): string | undefined {
    return this.#index.endOf(this.#root.nameAsWritten(path) as string);
  }

  /** A link that led to no file when it was signed, and still does. */
  isDeadEnd(path: string): boolean {
    if (!this.isRecorded(path) || !withFileName(path, () => isVoid(path))) return false;
    // What is not there for us may be there for the next reader.
    checkSameForAll(path);
    const end = this.#endOf(path);
    return end === undefined || !this.#index.hasFileAt(end);
  }

  /** A link to a file of the list's folder, both by the list's own links and on the disk. */
  leadsTo(path: string, name: string): boolean {
    return this.isRecorded(path) && this.#endOf(path) === name && nameWithin(this.#root.pathOf(name), path) === '';
  }
}
