// A passphrase comes from a file, the environment or a hidden prompt, in that order, and never from an argument.

import { decodeText } from '@tropsig/codec';
import { TropsigError } from '@tropsig/signer';
import { readAs } from './files.js';
import { promptHidden } from './prompt.js';
import { usageError } from './terminal.js';

export interface Source {
  readonly flag: string;
  readonly variable: string;
}

export const CURRENT: Source = { flag: '--passphrase-file', variable: 'TROPSIG_PASSPHRASE' };
export const REPLACEMENT: Source = { flag: '--new-passphrase-file', variable: 'TROPSIG_NEW_PASSPHRASE' };

/** A file's text, without the byte-order mark, final newline and blank lines that editors add. Spaces on its last line stay. */
function textOf(bytes: Uint8Array): string {
  const text = decodeText(bytes);
  const kept = text.trimEnd();
  return kept + text.slice(kept.length).split(/[\r\n]/, 1)[0];
}

/** An empty one is most likely an unset secret in CI, and must not pass for "no passphrase". */
function nonEmpty(passphrase: string): string {
  if (passphrase === '') throw usageError('the passphrase is empty');
  return passphrase;
}

/** The passphrase from the file or the environment, if either gives one. */
export function suppliedPassphrase(source: Source, file: string | undefined): string | undefined {
  if (file !== undefined) return readAs(file, (bytes) => nonEmpty(textOf(bytes)));
  const value = process.env[source.variable];
  if (value === '') throw usageError(`${source.variable} is set, but empty`);
  return value;
}

/** Prompts once for each question, and the answers must agree. */
export async function askPassphrase(key: string, source: Source, ...questions: readonly string[]): Promise<string> {
  const answers = await promptHidden(...questions);
  if (!answers) {
    const advice = `give ${source.flag}, or set ${source.variable}`;
    throw new TropsigError(
      'ERR_PASSPHRASE_REQUIRED',
      `${key}: needs a passphrase, and there is no terminal; ${advice}`,
    );
  }
  if (new Set(answers).size > 1) throw usageError('the passphrases differ; nothing was changed');
  return nonEmpty(answers[0]);
}

export function askNewPassphrase(key: string, source: Source): Promise<string> {
  return askPassphrase(key, source, `New passphrase for ${key}`, 'The same again');
}
