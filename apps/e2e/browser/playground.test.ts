import { readFileSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { workspace } from '../../cli/test/workspace.js';
import { expectAccessible, openPlayground } from './page.js';

const failedSteps = (page) => page.locator('#steps li:has([data-tone=bad]) strong').allTextContents();

async function makeKey({ page, press, sees }, scheme, mode) {
  await page.selectOption('#scheme', scheme);
  await page.selectOption('#mode', mode);
  await press('Make key');
  await sees('#key-summary', `${scheme}, ${mode}`);
}

async function saveAll({ page, press }, { path }) {
  for (const kind of ['secret key', 'public key', 'message', 'signature']) {
    const [download] = await Promise.all([page.waitForEvent('download'), press(`Save ${kind}`)]);
    await download.saveAs(path(download.suggestedFilename()));
  }
}

test('every scheme signs and verifies on the SIMD kernel, and the verdict follows the message', async () => {
  const playground = await openPlayground();
  const { page, sees, press } = playground;
  await sees('#kernel', 'WebAssembly SIMD');
  for (const [scheme, mode, steps, plots] of [
    ['v1', 'bare', 6, 4],
    ['v1-patched', 'sealed', 9, 4],
    ['v2', 'bare', 7, 6],
    ['v2-short', 'sealed', 8, 6],
  ]) {
    await makeKey(playground, scheme, mode);
    await sees('#verdict', 'Nothing is signed');
    await press('Sign');
    await sees('#verdict', mode === 'bare' ? 'Valid, but the key is bare' : 'Valid and sealed');
    expect([
      await page.locator('#steps [data-tone=good]').count(),
      await page.locator('#signature-plots canvas').count(),
    ]).toEqual([steps, plots]);
    await page.fill('#message', scheme);
    await sees('#verdict', 'Invalid: the message differs');
  }
});

test('the verdict follows a coefficient', async () => {
  const { page, sees, press } = await openPlayground();
  await page.fill('#edit-value', '-1');
  await sees('#verdict', "V'3 requires");
  expect(await failedSteps(page)).toEqual(expect.arrayContaining(["V'3", 'seal']));
  await press('Undo changes');
  await sees('#verdict', 'Valid and sealed');
  await page.locator('#signature-plots canvas').last().click();
  await expect.poll(() => page.inputValue('#edit-name')).toBe('e');
});

test('attacks run in a worker: a bare key accepts what a sealed one rejects', async () => {
  const playground = await openPlayground();
  const { page, sees, press } = playground;
  for (const [mode, attack, verdict] of [
    ['sealed', 'key-recovery', 'the seal does not verify'],
    ['bare', 'malleability', 'Valid, but'],
  ]) {
    await makeKey(playground, 'v2', mode);
    await page.selectOption('#attack', attack);
    await Promise.all([page.waitForEvent('worker'), press('Forge')]);
    await sees('#attack-bare', 'accepts the forgery');
    await sees('#attack-sealed', 'rejects it');
    await press('Take the forgery to step 3');
    await sees('#verdict', verdict);
  }
  expect(await page.locator('#attack option').allTextContents()).not.toContain('rehashing');
  await makeKey(playground, 'v1', 'bare');
  await page.selectOption('#attack', 'rehashing');
  await sees('#attack-summary', 'divides an honest signature');
});

test('a shaped key is recovered, and shown beside the real one', async () => {
  const playground = await openPlayground();
  const { page, sees, press } = playground;
  await page.selectOption('#shape', 'walk');
  expect(await page.inputValue('#range')).toBe('1023');
  await page.fill('#degree', '40');
  await makeKey(playground, 'v2', 'bare');
  await press('Forge');
  await sees('#attack-bare', 'accepts');
  const labels = await page.locator('#attack-plots canvas').evaluateAll((all) => all.map((it) => it.ariaLabel));
  expect(labels).toEqual(['X, recovered', 'X, real', 'Y, recovered', 'Y, real'].map((title) => `Plot of ${title}`));
});

test('files are told apart by their content, however they arrive, and an error does not outlast a success', async () => {
  const { page, sees } = await openPlayground();
  const cli = workspace();
  const files = (...names) =>
    names.map((name, i) => ({ name: `file ${i}`, mimeType: 'text/plain', buffer: Buffer.from(cli.read(name)) }));
  const dataTransfer = await page.evaluateHandle((text) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([text], 'study.pub'));
    return transfer;
  }, cli.read('study.pub'));
  await page.dispatchEvent('#files-panel', 'drop', { dataTransfer });
  await sees('#key-summary', 'v1, bare');
  expect(await page.isHidden('#file-field')).toBe(true);

  for (const chooser of ['#open', '#message-file']) {
    await page.setInputFiles(chooser, files('alice.pub', 'study.pub'));
    await sees('#files-error', 'are each a public key');
    await sees('#verdict', 'Not checked');
    await page.setInputFiles(chooser, files('doc.tsig', 'doc', 'alice.pub'));
    await sees('#files-status', 'file 1 (message)');
    await sees('#verdict', 'Valid and sealed');
    expect(await page.locator('.error').allTextContents()).toEqual(
      Array(await page.locator('.error').count()).fill(''),
    );
  }
});

test('a large file shows progress while the page works on, and can be cancelled', async () => {
  const { page, sees, press } = await openPlayground();
  const cli = workspace();
  cli.write('huge', '');
  truncateSync(cli.path('huge'), 2 ** 33);
  await page.setInputFiles('#message-file', cli.path('huge'));
  await expect
    .poll(() => page.locator('#reading-progress').evaluate((bar) => bar.value), { timeout: 20000 })
    .toBeGreaterThan(0);
  await page.fill('#calc-p', '(1 + x)^2');
  await sees('#calc-roots', '1 (2 times)');
  await press('Cancel');
  await sees('#verdict', 'Not checked');
  expect(await page.isHidden('#reading')).toBe(true);
});

test.each([
  ['allowed', 'WebAssembly SIMD', undefined],
  [
    'forbidden',
    'plain JavaScript',
    (page) =>
      page.route(/\/$/, async (route) => {
        const response = await route.fetch();
        await route.fulfill({
          response,
          headers: { ...response.headers(), 'content-security-policy': "script-src 'self'" },
        });
      }),
  ],
])('with WebAssembly %s, the CLI verifies what the browser signs, and the reverse', async (_, kernel, prepare) => {
  const playground = await openPlayground({ prepare });
  const { page, sees } = playground;
  const cli = workspace();
  await sees('#kernel', kernel);
  await saveAll(playground, cli);
  expect(cli.run('verify message.txt --key playground.pub').status).toBe(0);
  expect(cli.run('pubkey --key playground.key').stdout).toBe(cli.read('playground.pub'));

  cli.write('large', Buffer.alloc(3e6, '\r\n\xff', 'latin1'));
  cli.run('sign large --key alice.key --comment from-the-cli');
  await page.setInputFiles('#message-file', cli.path('large'));
  await page.setInputFiles('#open', [cli.path('alice.pub'), cli.path('large.tsig')]);
  await sees('#verdict', 'Valid and sealed. Comment: from-the-cli');
});

test('the known-answer files verify here too, and a protected key asks for its passphrase', async () => {
  const { page, sees, press } = await openPlayground();
  const folder = join(import.meta.dirname, '../../../packages/signer/test/known-answers');
  const { message, passphrase, cases } = JSON.parse(readFileSync(join(folder, 'index.json'), 'utf8'));
  await page.fill('#message', message);
  for (const { name, fingerprint } of cases) {
    await page.setInputFiles(
      '#open',
      [`${name}.pub`, `${name}.tsig`].map((file) => join(folder, file)),
    );
    await sees('#files-status', `${name}.tsig`);
    await sees('#key-summary', fingerprint.slice(0, 16));
    await sees('#verdict', 'Valid');
  }
  await press('Sign');
  await sees('#message-error', 'Only a public key');
  await page.setInputFiles('#open', join(folder, 'v2-sealed.encrypted.key'));
  for (const [typed, id, text] of [
    ['wrong', '#files-error', 'wrong passphrase'],
    [passphrase, '#key-summary', `Key ${cases[0].fingerprint.slice(0, 16)}`],
  ]) {
    await page.fill('#passphrase', typed);
    await press('Unlock');
    await sees(id, text);
  }
});

test("a dropped file is the message, and users' text stays text", async () => {
  const { page, sees, press } = await openPlayground();
  const markup = '<img src=x onerror=alert(1)>';
  const dataTransfer = await page.evaluateHandle((name) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File(['bytes'], name));
    return transfer;
  }, markup);
  await page.dispatchEvent('#files-panel', 'drop', { dataTransfer });
  await sees('#file-name', `${markup} (5 bytes)`);
  await page.fill('#comment', markup);
  await press('Sign');
  await sees('#verdict', `Comment: ${markup}`);
  await page.setInputFiles('#open', {
    name: markup,
    mimeType: 'text/plain',
    buffer: Buffer.from('-----BEGIN TROPSIG SIGNATURE-----'),
  });
  await sees('#files-error', `${markup}: truncated`);
  expect(await page.locator('img').count()).toBe(0);
  expect(await page.getAttribute('meta[http-equiv]', 'content')).toMatch(
    /^default-src 'none'; script-src 'self' 'wasm-unsafe-eval';/,
  );
});

test('the calculator', async () => {
  const { page, sees } = await openPlayground();
  await sees('#calc-product', '(7 ⊗ x) ⊕ (3 ⊗ x^⊗2) ⊕ (4 ⊗ x^⊗3)');
  await sees('#calc-sum', '5 ⊕ (1 ⊗ x) ⊕ (3 ⊗ x^⊗2)');
  await page.fill('#calc-p', '3 + x^2');
  await sees('#calc-roots', '3/2 (2 times), 4');
  expect(await page.locator('#calc-plot canvas').count()).toBe(1);
  await page.fill('#calc-q', '1 +');
  await sees('#calc-error', 'q: expected an integer');
});

test('it works by keyboard alone', async () => {
  const { page, sees } = await openPlayground();
  const tabTo = async (label) => {
    for (let presses = 0; presses < 80; presses++) {
      await page.keyboard.press('Tab');
      if (
        await page.evaluate((it) => [document.activeElement.id, document.activeElement.textContent].includes(it), label)
      )
        return;
    }
    expect.fail(`Tab never reaches ${label}`);
  };
  for (const [label, key] of [
    ['mode', 'b'],
    ['Make key', 'Enter'],
    ['message', 'x'],
    ['Sign', 'Space'],
  ]) {
    await tabTo(label);
    await page.keyboard.press(key);
  }
  await sees('#verdict', 'Valid, but the key is bare');
  await tabTo('Forge');
  await page.keyboard.press('Enter');
  await sees('#attack-bare', 'accepts');
});

test('it fits a phone, and follows light and dark', async () => {
  const { page } = await openPlayground({ viewport: { width: 320, height: 700 }, colorScheme: 'dark' });
  const red = () => page.evaluate(() => Number(/\d+/.exec(getComputedStyle(document.body).backgroundColor)));
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(320);
  expect(await red()).toBeLessThan(64);
  await page.emulateMedia({ colorScheme: 'light' });
  expect(await red()).toBeGreaterThan(192);
});

test('the lesson shows winners, a worked signature, and a forgery of a new message that the seal rejects', async () => {
  const { page, sees, press } = await openPlayground();
  await sees('#grid-idle', '10 of the 19 coefficients win nowhere');
  expect(await page.locator('#grid mark').count()).toBe(18);
  await page.getByLabel('X[4]', { exact: true }).fill('50');
  await sees('#grid-effect', 'left the product as it was');
  await page.getByLabel('X[0]', { exact: true }).fill('1');
  await sees('#grid-product', 'X ⊗ Y = [1, 2, 1,');

  await page.fill('#toy-message', 'another');
  const [left, right] = (await page.locator('#toy-rows code').allTextContents()).slice(-2);
  expect([left, left.split(',').length]).toEqual([right, 25]);

  await press('Forge');
  await sees('#attack-bare', 'accepts the forgery for the message "Pay Eve 999 coins."');
  expect(await page.locator('#attack-steps li:has([data-tone=bad]) strong').allTextContents()).toEqual(['seal']);
  await page.getByRole('link', { name: 'The manual' }).click();
  await page.getByRole('link', { name: 'Security', exact: true }).click();
  await sees('h1', 'Security');
});

test('no verdict outlives its inputs', async () => {
  const { page, sees, press } = await openPlayground();
  for (const change of [
    () => page.fill('#attack-message', 'other'),
    () => page.selectOption('#attack', 'zero-mask'),
    () => press('Sign'),
  ]) {
    await press('Forge');
    await sees('#attack-sealed', 'rejects');
    await change();
    await expect
      .poll(() => page.locator('#attack-bare, #attack-sealed, #attack-steps').allTextContents())
      .toEqual(['', '', '']);
  }
  await page.fill('#edit-value', '1.5');
  await sees('#verdict', 'Not checked');
  await press('Undo changes');
  await sees('#verdict', 'Valid and sealed');
});

test.each([320, 1280])('at width %i it has no fault of accessibility', async (width) => {
  const { page, sees, press } = await openPlayground({ viewport: { width, height: 800 } });
  await press('Forge');
  await sees('#attack-sealed', 'rejects');
  await expectAccessible(page);
});
