import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { looksLikeKey } from '@tropsig/codec';
import { configFolder } from '@tropsig/signer/node';
import { Command, CommanderError, InvalidArgumentError, Option } from 'commander';

export interface Config {
  readonly host: string;
  readonly port: number;
  readonly keys: string;
  readonly maxBodyBytes: number;
  readonly maxJsonBytes: number;
  readonly requestTimeout: number;
  readonly idleTimeout: number;
  readonly shutdownTimeout: number;
  readonly rateLimit: number;
  readonly trustProxy?: string;
  readonly logLevel: string;
}

export const VERSION: string = JSON.parse(readFileSync(new URL('../package.json', import.meta.url), 'utf8')).version;

/** Node's timers hold 31 bits of milliseconds. */
const MAX_SECONDS = 2_000_000;

function between(least: number, most: number = Number.MAX_SAFE_INTEGER): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`It must be a whole number from ${least} to ${most}.`);
  };
}

/** An empty value is most likely a variable that was never set, and an empty host would mean every interface. */
function name(text: string): string {
  if (text.trim() === '') throw new InvalidArgumentError('It must not be empty.');
  if (looksLikeKey(text) || text === process.env.TROPSIG_TOKEN)
    throw new InvalidArgumentError('It looks like a secret.');
  if (text.includes('\ufffd')) throw new InvalidArgumentError('It is not UTF-8.');
  return text;
}

/** Without what the user typed, which may be the token. */
function usageMessage({ message }: CommanderError): string {
  return message
    .replace(/^error: /, '')
    .replace(/^unknown option '(?!--?[a-z][\w-]{0,30}['=]).*/is, 'unknown option')
    .replace(/^(unknown option '(?:--[^=']*|-[^-])).*?'(\n\(Did you mean .*)?$/s, "$1'$2")
    .replace(/ (?:argument|value) '.*?'(?=(?: from env '\w+')? is invalid\. [^']*$)/s, ': its value')
    .replace('\n', ' ');
}

/** Not the CLI's own folder: starting a server must not offer the user's personal key to its clients. */
function defaultKeys(warn: (text: string) => void): string {
  try {
    return join(
      configFolder((text) => warn(`warning: ${text}`)),
      'server-keys',
    );
  } catch (error) {
    throw new Error(`${(error as Error).message}; give --keys`);
  }
}

const EPILOGUE = `
Each option can also be set in the environment: --rate-limit is TROPSIG_RATE_LIMIT.
The token for making keys and signing is TROPSIG_TOKEN. Without it, one is made and shown once.

Example:
  tropsig-server --port 8080 --keys ./keys`;

/** Reads the command line and the environment. Undefined if only help or the version was asked for. */
export function readConfig(args: readonly string[], warn: (text: string) => void): Config | undefined {
  const levels = ['info', 'warn', 'error', 'silent'];
  const options = [
    new Option('--host <address>', 'the address to listen on').default('127.0.0.1').argParser(name),
    new Option('--port <n>', 'the port; 0 picks a free one').default(8750).argParser(between(0, 65535)),
    new Option(
      '--keys <folder>',
      'where NAME.key and NAME.pub are kept (default: server-keys in your tropsig folder)',
    ).argParser(name),
    new Option('--max-body-bytes <n>', 'the largest streamed body').default(16 * 2 ** 30).argParser(between(1)),
    new Option('--max-json-bytes <n>', 'the largest JSON body').default(4 * 2 ** 20).argParser(between(1, 2 ** 28)),
    new Option('--request-timeout <seconds>', 'the time to send a whole request')
      .default(3600)
      .argParser(between(1, MAX_SECONDS)),
    new Option('--idle-timeout <seconds>', 'the time that a connection may be silent')
      .default(60)
      .argParser(between(1, MAX_SECONDS)),
    new Option('--shutdown-timeout <seconds>', 'the time that requests get to finish after SIGTERM')
      .default(8)
      .argParser(between(0, MAX_SECONDS)),
    new Option('--rate-limit <n>', 'requests a minute from one address').default(30000).argParser(between(1)),
    new Option('--trust-proxy <addresses>', 'proxies whose X-Forwarded-For counts, separated by commas'),
    new Option('--log-level <level>', 'the least that is logged').default('info').choices(levels),
  ];
  const program = new Command('tropsig-server')
    .description('Sign and verify over HTTP. Bare keys can be forged, so keys are sealed by default.')
    .version(VERSION)
    .addHelpText('after', EPILOGUE)
    .configureOutput({ outputError: () => {} })
    .exitOverride();
  for (const option of options) {
    program.addOption(option.env(`TROPSIG_${option.name().toUpperCase().replaceAll('-', '_')}`));
    let given = 0;
    program.on(`option:${option.name()}`, () => {
      if (++given === 2) warn(`warning: ${option.long} is given more than once, and only the last counts`);
    });
  }
  try {
    const given = program.parse(args, { from: 'user' }).opts<Omit<Config, 'keys'> & Partial<Config>>();
    return { ...given, keys: given.keys ?? defaultKeys(warn) };
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    if (error.exitCode !== 0) throw new Error(usageMessage(error));
    return undefined;
  }
}
