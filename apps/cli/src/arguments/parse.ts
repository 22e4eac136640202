import { type Command, CommanderError } from 'commander';
import { printLine, usageError } from '../terminal/output.js';
import { checkWords } from './check.js';
import { addsUp } from './options.js';
import type { Word } from './words.js';

const VERSION = ['-V', '--version'];
const QUESTIONS = ['help', '-h', '--help', ...VERSION];

/** On one line, and without any option's value, which may be a passphrase. */
function usageMessage({ code, message }: CommanderError): string {
  if (code === 'commander.help') return 'give a command';
  const text = message.replace(/^error: /, '').replace(/\n(\(Did you mean [^\n]*)$/, ' $1');
  if (code === 'commander.unknownOption') return text.replace(/('--[^=' ]*|'-[^-])=?.*'/s, "$1'");
  return text.replace(/^(option '[^']*') argument '.*' is invalid\./s, '$1 has an invalid value.');
}

/** Runs the command. Help and the version are a success only when nothing else was asked for. */
export async function run(program: Command, words: readonly Word[]): Promise<void> {
  checkWords(words, addsUp);
  const onlyAsks = words.every(({ text, kind }) => kind === 'command' || QUESTIONS.includes(text));
  if (onlyAsks && words.some(({ text }) => VERSION.includes(text))) return printLine(program.version() ?? '');
  try {
    await program.parseAsync();
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    if (error.exitCode !== 0) throw usageError(usageMessage(error));
    if (!onlyAsks) throw usageError('nothing was done: --help and --version go without other arguments');
  }
}
