import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, test } from 'vitest';

const demo = (...args) =>
  spawnSync(process.execPath, [join(import.meta.dirname, '../dist/main.js'), ...args], {
    encoding: 'utf8',
    env: { INIT_CWD: import.meta.dirname },
  });

test('signs a file named from where npm was started, on the SIMD kernel', () => {
  const { status, stdout } = demo('demo.test.ts');
  expect(status).toBe(0);
  expect(stdout).toContain('WebAssembly SIMD');
  expect(stdout.match(/the file +valid\n +changed copy +rejected/g)).toHaveLength(3);
  expect(stdout.match(/a forgery +\w+/g).map((line) => line.split(' ').at(-1))).toEqual(['valid', 'valid', 'rejected']);
});

test('names a missing file', () => {
  expect(demo('nothing')).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/^demo: .*nothing: no such file.*\n$/),
  });
});
