import { TropsigError } from '@tropsig/tropical-algebra';
import { addTo } from '../list/spellings.js';

const NAMES_PER_LINE = 8;

/** Lines that name every one of the names, or none if there are none. */
export function about(names: readonly string[], text: string): string[] {
  const sorted = names.toSorted();
  return Array.from({ length: Math.ceil(sorted.length / NAMES_PER_LINE) }, (_, line) => {
    return `${text}: ${sorted.slice(line * NAMES_PER_LINE, (line + 1) * NAMES_PER_LINE).join(', ')}`;
  });
}

/** `about`, for a hint that a few examples make clear. */
export function aboutSome(names: readonly string[], text: string): string[] {
  const more = names.length > NAMES_PER_LINE ? `, and ${names.length - NAMES_PER_LINE} more` : '';
  return about(names.toSorted().slice(0, NAMES_PER_LINE), text).map((line) => line + more);
}

/** Names, by what was found. */
export class Findings {
  readonly changed = new Set<string>();
  readonly missing = new Set<string>();
  readonly extra = new Set<string>();
  readonly unreadable = new Set<string>();
  /** Those whose contents were compared, whatever the result. */
  readonly checked = new Set<string>();
  /** For an extra file, the listed name whose contents it has. */
  readonly renamed = new Map<string, string>();
  /** What is wrong with the list itself. */
  readonly slips: string[] = [];
  readonly warnings: string[] = [];
  /** The warnings that are about one name. */
  readonly warningsOf = new Map<string, string[]>();
  /** Chosen paths that need no entry: signatures that hold, and empty folders. */
  readonly settled = new Set<string>();
  /** What was found in each chosen folder. */
  readonly folders = new Map<string, Findings>();

  get hasFault(): boolean {
    return this.changed.size + this.missing.size + this.extra.size + this.unreadable.size > 0;
  }

  warn(lines: readonly string[]): void {
    for (const line of lines) this.warnings.push(line);
  }

  warnOf(name: string, line: string): void {
    this.warnings.push(line);
    addTo(this.warningsOf, name, line);
  }

  /** For a chosen path that has nothing to compare. */
  settle(path: string, why: string): void {
    this.settled.add(path);
    this.warn([`${path}: ${why}`]);
  }

  exclude(path: string): void {
    this.settle(path, 'is excluded, and was not checked');
  }

  /** Takes over what was found in a chosen folder. */
  addFolder(folder: string, inside: Findings): void {
    const prefix = folder.endsWith('/') ? folder : `${folder}/`;
    for (const kind of ['changed', 'missing', 'extra', 'unreadable', 'checked'] as const)
      for (const name of inside[kind]) this[kind].add(prefix + name);
    for (const line of inside.warnings) this.warnOf(folder, `${folder}: ${line}`);
    this.folders.set(folder, inside);
  }

  cannotRead(name: string, error: unknown): void {
    if (!(error instanceof TropsigError)) throw error;
    this.unreadable.add(name);
    this.warnOf(name, error.message);
  }

  /** Runs an action on one name. If that fails, there is no answer for the name, and the others go on. */
  attempt(name: string, action: () => void): void {
    try {
      action();
    } catch (error) {
      this.cannotRead(name, error);
    }
  }
}

export function ambiguous(name: string, meanings: readonly string[]): TropsigError {
  const options = meanings.map((it) => `"${it}"`).join(' and ');
  return new TropsigError('ERR_AMBIGUOUS', `"${name}" is ambiguous, and was not checked: it fits ${options}`);
}

export function takenFor(listed: string, file: string): string {
  return `checked "${file}" as the listed "${listed}"`;
}
