import { mkdirSync, truncateSync } from 'node:fs';
import { expect, test } from 'vitest';
import { alice, workspace } from '../../cli/test/workspace.js';
import { expectAccessible, openVerifier } from './page.js';

/** A signed folder `r`, beside the workspace's `doc`, and the page. */
async function downloader(options) {
  const cli = workspace();
  mkdirSync(cli.path('r/sub'), { recursive: true });
  for (const name of ['app', 'sub/lib']) cli.write(`r/${name}`, name);
  cli.run('sign r -k alice.key -c v1.2');
  const verifier = await openVerifier(options);
  const { page } = verifier;
  const verdict = async () => {
    await expect.poll(() => page.textContent('#verdict'), { timeout: 60000, interval: 20 }).not.toBe('Checking…');
    return [await page.getAttribute('#verdict', 'data-verdict'), await page.textContent('#verdict')];
  };
  const add = async (names, chooser = '#files') => {
    await page.setInputFiles(chooser, names.split(' ').map(cli.path));
    return verdict();
  };
  const only = async (names) => {
    if (await page.isEnabled('#clear')) await page.click('#clear');
    return add(names);
  };
  return { ...verifier, cli, verdict, add, only };
}

const saying = (verdict, text) => [verdict, expect.stringContaining(text)];
const LIST = 'r/SHA512SUMS r/SHA512SUMS.tsig';

test.each([false, true])('a file is checked, one input after another (served: %s)', async (served) => {
  const { add, verdict, page, cli } = await downloader({ served });
  expect(await verdict()).toEqual(saying('none', 'No verdict yet'));
  expect(await add('doc')).toEqual(saying('none', 'public key'));
  expect(await add('alice.pub')).toEqual(saying('none', 'a signature (.tsig) for doc'));
  const { fingerprint } = alice.verifyingKey;
  expect(await add('doc.tsig')).toEqual(saying('valid', fingerprint));
  for (const [typed, expected] of [
    ['ab', saying('none', '32 to 64 hex digits')],
    ['0'.repeat(64), saying('invalid', 'not the one required')],
    [fingerprint.toUpperCase(), saying('valid', 'the fingerprint that you expected')],
  ]) {
    await page.fill('#fingerprint', typed);
    expect(await verdict()).toEqual(expected);
  }
  cli.write('doc', 'tampered');
  expect(await add('doc')).toEqual(saying('invalid', 'doc differs'));
});

test('of every choice among these files, only the complete and honest ones are green', async () => {
  const { only, cli } = await downloader();
  mkdirSync(cli.path('evil'));
  cli.write('evil/lib', 'tampered');
  const all = ['alice.pub', 'r/SHA512SUMS', 'r/SHA512SUMS.tsig', 'r/app', 'evil/lib', 'doc', 'doc.tsig'];
  const green = [];
  for (let bits = 1; bits < 2 ** all.length; bits++) {
    const names = all.filter((_, i) => bits & (1 << i)).join(' ');
    if ((await only(names))[0] === 'valid') green.push(names);
  }
  expect(green).toEqual([`alice.pub ${LIST} r/app`, 'alice.pub doc doc.tsig']);
});

test('each wrong or partial choice says what is wrong', async () => {
  const { only, cli, page } = await downloader();
  cli.run('sign doc -k study.key -o bare.tsig');
  cli.write('cut.tsig', cli.read('doc.tsig').slice(0, 200));
  cli.write('<img src=x>', 'unlisted');
  cli.write('SUMS_(1)', cli.read('r/SHA512SUMS'));
  for (const [names, ...expected] of [
    [`alice.pub ${LIST} r/sub/lib`, 'valid', 'v1.2'],
    ['alice.pub SUMS_(1) r/SHA512SUMS.tsig r/app', 'valid', 'app'],
    [`alice.pub ${LIST}`, 'none', 'at least one of the files'],
    ['alice.pub r/SHA512SUMS r/app', 'none', 'SHA512SUMS.tsig'],
    [`alice.pub ${LIST} r/app doc`, 'invalid', 'Not in the listdoc'],
    [`study.pub ${LIST} r/app`, 'invalid', 'the key differs'],
    ['study.pub doc bare.tsig', 'invalid', 'this key is bare'],
    ['alice.key doc doc.tsig', 'none', 'is a secret key'],
    ['alice.pub study.pub doc doc.tsig', 'none', 'each a public key'],
    ['alice.pub doc cut.tsig', 'none', 'cut.tsig: truncated'],
  ]) {
    expect(await only(names), names).toEqual(saying(...expected));
  }
  await page.setInputFiles('#files', cli.path('<img src=x>'));
  expect([await page.textContent('#chosen'), await page.locator('img').count()]).toEqual([
    expect.stringContaining('<img src=x>'),
    0,
  ]);
});

test('a whole folder must hold exactly what is listed', async () => {
  const { add, cli } = await downloader();
  await add('alice.pub');
  expect(await add('r', '#folder')).toEqual(saying('valid', 'all 2 files'));
  cli.shell('mv r/sub/lib r/lib');
  expect(await add('r', '#folder')).toEqual(saying('invalid', '1 missing, 1 not in the list'));
});

test.each([false, true])('a dropped folder is read like a chosen one (served: %s)', async (served) => {
  const { page, cli, sees } = await downloader({ served });
  const session = await page.context().newCDPSession(page);
  const data = { items: [], files: ['r', 'alice.pub'].map(cli.path), dragOperationsMask: 1 };
  for (const type of ['dragEnter', 'dragOver', 'drop'])
    await session.send('Input.dispatchDragEvent', { type, x: 200, y: 200, data });
  await sees('#verdict', 'Valid: all 2 files');
});

test('a file past 2 GiB streams with progress, while the page answers and shows no verdict', async () => {
  const { page, cli, add, verdict } = await downloader();
  await add(`alice.pub ${LIST} r/app`);
  truncateSync(cli.path('r/app'), 2 ** 31 + 1);
  cli.run('sign r -k alice.key');
  await page.setInputFiles('#files', `${LIST} r/app`.split(' ').map(cli.path));
  await expect
    .poll(() => page.locator('#progress').evaluate((bar) => bar.value), { timeout: 20000 })
    .toBeGreaterThan(2 ** 20);
  expect(await page.getAttribute('#verdict', 'data-verdict')).toBe('none');
  expect(await verdict()).toEqual(saying('valid', 'app'));
});

test('it works by keyboard and on a phone, and each kind of verdict is accessible', async () => {
  const { page, cli, add, verdict } = await downloader({ served: true, viewport: { width: 320, height: 700 } });
  await expectAccessible(page);
  await page.keyboard.press('Tab');
  const [chooser] = await Promise.all([page.waitForEvent('filechooser'), page.keyboard.press('Space')]);
  await chooser.setFiles(`alice.pub ${LIST} r/app`.split(' ').map(cli.path));
  expect(await verdict()).toEqual(saying('valid', 'app'));
  await expectAccessible(page);
  await add('doc');
  await expectAccessible(page);
  await page.getByRole('button', { name: 'Remove doc' }).press('Enter');
  expect(await verdict()).toEqual(saying('valid', 'app'));
});
