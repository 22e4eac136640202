// The command line as the parser will read it, so that it can be judged first.

import { type ParseArgsConfig, parseArgs } from 'node:util';
import type { Command, Option } from 'commander';

export interface Word {
  readonly text: string;
  /** `end` is the `--` after which all is an operand. */
  readonly kind: 'command' | 'option' | 'value' | 'operand' | 'end';
  /** For a value: whose it is. A value that is attached to its option is a word of its own too. */
  readonly option?: Option;
}

const NEGATIVE_NUMBER = /^-(\d+|\d*\.\d+)(e[+-]?\d+)?$/;

export function wordsOf(args: string[], program: Command): Word[] {
  const [command] = args.flatMap((arg) => program.commands.filter((it) => it.name() === arg));
  const takers = new Map(command?.options.filter(({ required }) => required).map((it) => [it.name(), it]));
  const options: ParseArgsConfig['options'] = {};
  for (const [name, { short }] of takers) options[name] = { type: 'string', ...(short && { short: short[1] }) };
  const { tokens } = parseArgs({ args, options, strict: false, tokens: true });
  const first = tokens.find((token) => token.kind === 'positional' && token.value === command?.name());

  return tokens.flatMap((token, i): Word[] => {
    const text = args[token.index];
    if (token.kind === 'option-terminator') return [{ text, kind: 'end' }];
    if (token.kind === 'positional') return [{ text, kind: token === first ? 'command' : 'operand' }];
    // Each letter of -qk is a token.
    const own: Word[] =
      tokens[i - 1]?.index === token.index ? [] : [{ text, kind: NEGATIVE_NUMBER.test(text) ? 'operand' : 'option' }];
    const option = takers.get(token.name);
    return option && token.value !== undefined ? [...own, { text: token.value, kind: 'value', option }] : own;
  });
}
