import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { configFolder } from '@tropsig/signer/node';
import { Command, InvalidArgumentError, Option } from 'commander';

export interface Config {
  readonly host: string;
  readonly port: number;
  readonly keys: string;
  readonly maxBodyBytes: number;
  readonly maxJsonBytes: number;
  readonly requestTimeout: number;
  readonly idleTimeout: number;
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

const EPILOGUE = `
Each option can also be set in the environment: --rate-limit is TROPSIG_RATE_LIMIT.
The token for making keys and signing is TROPSIG_TOKEN. Without it, one is made and shown once.

Example:
  tropsig-server --port 8080 --keys ./keys`;

/** Reads the command line and the environment, or exits with status 2. */
export function readConfig(): Config {
  const levels = ['info', 'warn', 'error', 'silent'];
  const options = [
    new Option('--host <address>', 'the address to listen on').default('127.0.0.1'),
    new Option('--port <n>', 'the port; 0 picks a free one').default(8750).argParser(between(0, 65535)),
    // Not the CLI's own folder: starting a server must not offer the user's personal key to its clients.
    new Option('--keys <folder>', 'where NAME.key and NAME.pub are kept').default(join(configFolder(), 'server-keys')),
    new Option('--max-body-bytes <n>', 'the largest streamed body').default(16 * 2 ** 30).argParser(between(1)),
    new Option('--max-json-bytes <n>', 'the largest JSON body').default(4 * 2 ** 20).argParser(between(1, 2 ** 28)),
    new Option('--request-timeout <seconds>', 'the time to send a whole request')
      .default(3600)
      .argParser(between(1, MAX_SECONDS)),
    new Option('--idle-timeout <seconds>', 'the time that a connection may be silent')
      .default(60)
      .argParser(between(1, MAX_SECONDS)),
    new Option('--rate-limit <n>', 'requests a minute from one address').default(30000).argParser(between(1)),
    new Option('--trust-proxy <addresses>', 'proxies whose X-Forwarded-For counts, separated by commas'),
    new Option('--log-level <level>', 'the least that is logged').default('info').choices(levels),
  ];
  const program = new Command('tropsig-server')
    .description('Sign and verify over HTTP. Bare keys can be forged, so keys are sealed by default.')
    .version(VERSION)
    .addHelpText('after', EPILOGUE)
    // The value of a mistyped option may be the token.
    .configureOutput({ outputError: (text, write) => write(text.replace(/(unknown option '[^=']*)=.*'/s, "$1'")) })
    .exitOverride(({ exitCode }) => process.exit(exitCode === 0 ? 0 : 2));
  for (const option of options)
    program.addOption(option.env(`TROPSIG_${option.name().toUpperCase().replaceAll('-', '_')}`));
  return program.parse().opts<Config>();
}
