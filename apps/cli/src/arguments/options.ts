// What several commands have in common.

import { FORMATS, type Format, SCHEME_IDS, type SchemeId } from '@tropsig/codec';
import { type HashName, KEY_SHAPES, type KeyOptions, type KeyShape } from '@tropsig/scheme-core';
import { type Command, InvalidArgumentError, Option } from 'commander';

export function wholeNumber(text: string): number {
  if (!/^\d{1,15}$/.test(text)) throw new InvalidArgumentError('It must be a whole number.');
  return Number(text);
}

/** Adds a command with its examples, and the --quiet and --json that every command has. */
export function addCommand(program: Command, usage: string, summary: string, examples: readonly string[]): Command {
  return program
    .command(usage)
    .description(summary)
    .option('-q, --quiet', 'print only problems')
    .option('--json', 'print the result as one line of JSON')
    .addHelpText('after', `\nExamples:\n${examples.map((example) => `  ${example}`).join('\n')}`);
}

function collect(value: string, earlier: readonly string[] = []): string[] {
  return [...earlier, value];
}

/** An option that gives a list, with one value each time that it is given. */
export function repeatable(flags: string, description: string): Option {
  return new Option(flags, description).argParser(collect);
}

/** Whether an option's repeats add up. For any other, the last wins. */
export function addsUp(option: Option): boolean {
  return option.variadic || option.parseArg === (collect as unknown);
}

export interface FormatFlag {
  readonly format: Format;
}

export function formatOption(): Option {
  return new Option('--format <format>', 'the form of the output').choices(FORMATS).default('armour');
}

export function keyOption(extension: 'key' | 'pub'): Option {
  const kind = extension === 'key' ? 'secret' : 'public';
  return new Option('-k, --key <file>', `the ${kind} key (default: default.${extension} in your tropsig folder)`);
}

export function passphraseOption(): Option {
  return new Option('--passphrase-file <file>', 'read the passphrase from this file (or set TROPSIG_PASSPHRASE)');
}

export function forceOption(): Option {
  return new Option('-f, --force', 'replace an existing file');
}

export interface KeyFlags {
  readonly scheme?: SchemeId;
  readonly bare?: boolean;
  readonly degree?: number;
  readonly range?: number;
  readonly hash?: HashName;
  readonly uniformEnds?: boolean;
  readonly shape?: KeyShape;
}

/** The options that describe a new key. */
export function newKeyOptions(schemes: readonly string[] = SCHEME_IDS): Option[] {
  return [
    new Option('--scheme <id>', 'the scheme, v2 by default').choices(schemes),
    new Option('--bare', "no seal: exactly the paper's scheme, which anyone can forge"),
    new Option('--degree <d>', 'from 4 to 4096 (default: 150)').argParser(wholeNumber),
    new Option('--range <r>', '2^b − 1, from 3 to 65535 (default: 127)').argParser(wholeNumber),
    new Option('--hash <name>', 'sha3-512 (the default) or sha512'),
    new Option('--uniform-ends', 'leave the first and last secret coefficients uniform instead of 0'),
    new Option('--shape <name>', 'how the secret coefficients are drawn, for study (default: uniform)').choices(
      KEY_SHAPES,
    ),
  ];
}

export function paramsFrom(flags: Omit<KeyFlags, 'scheme'>): Omit<KeyOptions, 'seed'> {
  return {
    d: flags.degree,
    r: flags.range,
    hash: flags.hash,
    ends: flags.uniformEnds ? 'uniform' : undefined,
    shape: flags.shape,
  };
}
