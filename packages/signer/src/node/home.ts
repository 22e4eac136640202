// The user's own folder, where the default keys are.

import { mkdirSync, statSync } from 'node:fs';
import { dirname, isAbsolute, join } from 'node:path';
import { TropsigError } from '@tropsig/scheme-core';
import { systemCode, withFileName } from './errors.js';

/** Each platform's variable for settings, where they are under the home folder without it, and our folder there. */
const CONVENTIONS: Record<string, { variable?: string; usual: string; ours: string }> = {
  darwin: { usual: 'Library/Preferences', ours: 'tropsig' },
  win32: { variable: 'APPDATA', usual: 'AppData/Roaming', ours: 'tropsig/Config' },
  other: { variable: 'XDG_CONFIG_HOME', usual: '.config', ours: 'tropsig' },
};

function homeFolder(): string {
  try {
    // Some runtimes pass over an empty HOME, and others return it.
    const home = process.env.HOME === '' ? '' : process.getBuiltinModule('node:os').homedir();
    if (isAbsolute(home)) return home;
  } catch {
    // The user has neither HOME nor a passwd entry.
  }
  throw new TropsigError('ERR_NOT_FOUND', 'there is no default folder for keys, since HOME is not an absolute path');
}

/**
 * The user's tropsig folder, by the platform's convention. It may not exist yet. It is always absolute, since a relative
 * one would let the current folder choose the keys: without a home folder, this throws ERR_NOT_FOUND.
 */
export function configFolder(onWarning?: (text: string) => void): string {
  const { variable, usual, ours } = CONVENTIONS[process.platform] ?? CONVENTIONS.other;
  const given = variable && process.env[variable];
  if (given && isAbsolute(given)) return join(given, ours);
  if (given) onWarning?.(`${variable} is not an absolute path, so it is not used`);
  return join(homeFolder(), usual, ours);
}

/** Node's own recursive mkdir never returns where a file system, such as /proc, answers that a name does not exist. */
function makeFolders(folder: string): void {
  if (statSync(folder, { throwIfNoEntry: false })?.isDirectory()) return;
  if (dirname(folder) !== folder) makeFolders(dirname(folder));
  try {
    mkdirSync(folder, 0o700);
  } catch (error) {
    if (systemCode(error) !== 'EEXIST') throw error;
    if (!statSync(folder).isDirectory()) throw new TropsigError('ERR_NOT_A_FOLDER', 'is not a folder');
  }
}

/** Makes a folder for keys, and any parent that is missing, so that only the user can open them. */
export function makePrivateFolder(folder: string): void {
  withFileName(folder, () => makeFolders(folder));
}
