import { fork } from 'node:child_process';
import { once } from 'node:events';
import type { Memory } from './probe.js';
import { inTemporaryFolder, PLAIN_ENV, SERVER, WITH_PROBE } from './programs.js';

export interface Server {
  readonly url: string;
  readonly token: string;
  memory(): Promise<Memory>;
}

/** Runs work against a fresh server on loopback, with the rate limit raised and its log written to nowhere. */
export function withServer<Value>(
  work: (server: Server) => Promise<Value>,
  { node, preload }: { node?: string; preload?: string } = {},
): Promise<Value> {
  return inTemporaryFolder(async (keys) => {
    const token = crypto.randomUUID();
    const child = fork(SERVER, ['--host', '127.0.0.1', '--port', '0', '--keys', keys, '--rate-limit', '100000000'], {
      execPath: node,
      execArgv: [...WITH_PROBE, ...(preload ? ['--import', preload] : [])],
      env: { ...PLAIN_ENV, TROPSIG_TOKEN: token },
      stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
    });
    try {
      const [line] = await once(child.stderr ?? child, 'data');
      const url = /listening on (\S+)/.exec(String(line))?.[1];
      if (!url) throw new Error(`the server did not start: ${line}`);
      const memory = async (): Promise<Memory> => {
        child.send('memory');
        return (await once(child, 'message'))[0];
      };
      return await work({ url, token, memory });
    } finally {
      child.kill('SIGKILL');
    }
  });
}
