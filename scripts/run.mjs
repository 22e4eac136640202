// What the root scripts share. Plain JavaScript, type-checked through JSDoc, because it runs before anything is installed.
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';

export const root = join(import.meta.dirname, '..');
export const TURBO = join(root, 'node_modules', 'turbo', 'bin', 'turbo');
/** @type {{ packageManager: string }} */
const { packageManager } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));

// `npm install --global git+…` hands its own settings down to `prepare`; they must not steer this install.
const inherited = Object.entries(process.env).filter(([name]) => !/^npm_config_(global|location|omit)$/i.test(name));
const colour = process.stdout.isTTY || process.env.FORCE_COLOR ? {} : { NO_COLOR: '1' };
export const env = { ...Object.fromEntries(inherited), ...colour, TURBO_TELEMETRY_DISABLED: '1' };

/**
 * Runs a program, and exits as it does if it fails.
 * With `quiet`, what it prints is shown only then.
 * @type {(command: string, args: string[], output: 1 | 2 | 'ignore' | 'quiet', cwd?: string) => void}
 */
export function run(command, args, output, cwd = root) {
  const shell = process.platform === 'win32' && ['npx', 'npm'].includes(command);
  const { status, error, stdout, stderr } = spawnSync(command, args, {
    cwd,
    env,
    shell,
    stdio: output === 'quiet' ? ['ignore', 'pipe', 'pipe'] : [output === 1 ? 0 : 'ignore', output, 2],
  });
  if (error) console.error(`cannot run ${command}: ${error.message}`);
  if (status !== 0 && output === 'quiet') console.error(`${stdout}${stderr}`);
  if (status !== 0) process.exit(status ?? 1);
}

/**
 * Installs the workspace with its pinned pnpm, then runs `turbo run`.
 * @type {(args: string[], output?: 2 | 'quiet') => void}
 */
export function turbo(args, output = 2) {
  const install = ['install', '--frozen-lockfile', '--ignore-scripts', '--prod=false', '--loglevel=error'];
  run('npx', ['--yes', packageManager, ...install, '--config.confirmModulesPurge=false'], output);
  // A build is only ever the set-up for another command, whose output should have stdout to itself.
  run(process.execPath, [TURBO, 'run', '--concurrency=100%', ...args], output);
}
