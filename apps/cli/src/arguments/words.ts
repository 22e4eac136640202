// The command line as the parser will read it, so that it can be judged first.

import type { Command, Option } from 'commander';

export interface Word {
  readonly text: string;
  /** `end` is the `--` after which all is an operand. */
  readonly kind: 'command' | 'option' | 'value' | 'operand' | 'end';
  /** For a value: whose it is. A value that is attached to its option is a word of its own too. */
  readonly option?: Option;
}

const NEGATIVE_NUMBER = /^-(\d+|\d*\.\d+)(e[+-]?\d+)?$/;

/** The option in this word that takes a value, and the value if it is attached. */
function valueTaker(text: string, options: readonly Option[]): [Option?, string?] {
  if (text.startsWith('--')) {
    const [, flag, attached] = /^([^=]*)(?:=(.*))?$/s.exec(text) ?? [];
    return [options.find(({ long, required }) => required && long === flag), attached];
  }
  for (let at = 1; at < text.length; at++) {
    const option = options.find(({ short }) => short === `-${text[at]}`);
    if (!option) break;
    if (option.required) return [option, text.slice(at + 1) || undefined];
  }
  return [];
}

export function wordsOf(args: readonly string[], program: Command): Word[] {
  const words: Word[] = [];
  let command: Command | undefined;
  let ended = false;
  for (let at = 0; at < args.length; at++) {
    const text = args[at];
    const named = command ? undefined : program.commands.find((it) => it.name() === text);
    if (named) {
      command = named;
      words.push({ text, kind: 'command' });
    } else if (ended || !/^-./s.test(text) || NEGATIVE_NUMBER.test(text)) {
      words.push({ text, kind: 'operand' });
    } else if (text === '--') {
      ended = true;
      words.push({ text, kind: 'end' });
    } else {
      words.push({ text, kind: 'option' });
      const [option, attached] = valueTaker(text, command?.options ?? []);
      const value = option && (attached ?? args[++at]);
      if (value !== undefined) words.push({ text: value, kind: 'value', option });
    }
  }
  return words;
}
