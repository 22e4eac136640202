// Runs the examples in the docs. A `js` block is a program, whose `console.log(…); // text` lines must print that text.
// A page's `sh` blocks are one script. A `console` block is not run here: it installs, starts or takes long.
import { execFile, spawnSync } from 'node:child_process';
import { existsSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { startServer, TOKEN, temporaryFolder } from '../../server/test/server.js';
import { blocksOf, PAGES, ROOT, read, sourcesOf, WORKSPACES } from './repository.js';

const has = (program) => spawnSync(program, ['--version']).status === 0;

test.each(PAGES.flatMap((page) => blocksOf(page, 'js').map((code, i) => [page, i + 1, code])))(
  '%s: example %i prints what it says',
  (_page, _i, code) => {
    const cwd = temporaryFolder();
    symlinkSync(join(import.meta.dirname, '../node_modules'), join(cwd, 'node_modules'));
    const { stdout, stderr } = spawnSync(process.execPath, ['--input-type=module'], {
      cwd,
      input: code,
      encoding: 'utf8',
      env: {},
    });
    const promised = [...code.matchAll(/console\.log\(.*\); \/\/ (.*)/g)].map((match) => match[1]);
    expect([stderr, ...stdout.trim().split('\n')]).toEqual(['', ...promised]);
  },
);

for (const page of PAGES.filter((it) => blocksOf(it, 'sh').length > 0)) {
  const script = blocksOf(page, 'sh').join('\n');
  const equipped = ['curl', 'python3', 'sha256sum'].every((program) => !script.includes(program) || has(program));

  test.runIf(equipped)(`${page}: the commands succeed`, async () => {
    const cwd = temporaryFolder();
    symlinkSync(join(ROOT, 'apps/cli/dist/tropsig.cjs'), join(cwd, 'tropsig'));
    for (const name of ['report.pdf', 'notes.txt']) writeFileSync(join(cwd, name), name);
    const url = script.includes('curl') ? (await startServer()).url : '';
    const env = { PATH: `${cwd}:${process.env.PATH}`, HOME: cwd, TMPDIR: cwd, TROPSIG_TOKEN: TOKEN };
    const local = script.replaceAll('http://127.0.0.1:8750', url);
    const { stdout } = await promisify(execFile)('bash', ['--norc', '-euo', 'pipefail', '-c', local], { cwd, env });
    for (const [, promised] of script.matchAll(/^# → (.*?)…?$/gm)) expect(stdout).toContain(promised);
    expect(stdout).not.toBe('');
  });
}

/** As GitHub makes them from a page's headings. */
const anchorsOf = (page) =>
  [
    ...read(page)
      .replace(/^```.*?^```/gms, '')
      .matchAll(/^#+ (.*)/gm),
  ].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-'),
  );

test.each(PAGES)('%s: the links lead somewhere', (page) => {
  const links = [...read(page).matchAll(/\]\((?!https?:)([^)]+)/g)].map((match) => match[1]);
  // A package's README is read in its tarball.
  if (/^(packages|apps)\//.test(page)) expect(links.filter((link) => link.startsWith('..'))).toEqual([]);
  const isSound = (link) => {
    const [path, anchor] = link.split('#');
    const target = path ? join(dirname(page), path) : page;
    return existsSync(join(ROOT, target)) && (anchor === undefined || anchorsOf(target).includes(anchor));
  };
  expect(links.filter((link) => !isSound(link))).toEqual([]);
});

test("each public package says how to install it and ships its changelog, and the root has the command's version", () => {
  const manifestOf = (folder) => JSON.parse(read(`${folder}/package.json`));
  for (const folder of WORKSPACES.filter((it) => !manifestOf(it).private)) {
    const { version, files } = manifestOf(folder);
    expect(read(`${folder}/README.md`)).toContain(`npm run tarballs -- ${folder.split('/')[1]}\n`);
    expect([files, read(`${folder}/CHANGELOG.md`)]).toEqual([
      expect.arrayContaining(['CHANGELOG.md']),
      expect.stringContaining(`## ${version}\n`),
    ]);
  }
  expect(manifestOf('.').version).toBe(manifestOf('apps/cli').version);
});

test('docs/errors.md lists exactly the codes in use', () => {
  const codes = (text) => new Set(text.match(/(?<=['`])ERR_[A-Z_]+(?=['`])/g));
  expect(codes(read('docs/errors.md'))).toEqual(codes(WORKSPACES.flatMap(sourcesOf).map(read).join('\n')));
});
