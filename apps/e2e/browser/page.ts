import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';
import { startServer } from '../../server/test/server.js';

function findChromium() {
  const candidates = process.env.PATH.split(delimiter).flatMap((folder) =>
    ['chromium', 'chromium-browser', 'google-chrome'].map((name) => join(folder, name)),
  );
  const found = process.env.CHROMIUM ?? candidates.find(existsSync);
  if (!found) throw new Error('these tests need Chromium: install it, or set CHROMIUM to its path');
  return found;
}

let browser;
beforeAll(async () => {
  browser = await chromium.launch({
    executablePath: findChromium(),
    args: ['--disable-quic', '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1'],
  });
}, 60000);
afterAll(() => browser?.close());

/** The playground as the server serves it. A test fails on any error in the page, or any request but for its own files. */
export async function openPlayground({ prepare, ...options } = {}) {
  const { url } = await startServer();
  const context = await browser.newContext(options);
  const page = await context.newPage();
  const problems = [];
  page.on('pageerror', (error) => problems.push(error.message));
  page.on('console', (message) => message.type() === 'error' && problems.push(message.text()));
  context.on('request', (request) => {
    const ownFile =
      request.method() === 'GET' && /^\/(assets\/[\w.-]+|icon\.svg)?$/.test(request.url().replace(url, ''));
    if (!ownFile) problems.push(`request to ${request.url()}`);
  });
  onTestFinished(async () => {
    await context.close();
    expect(problems).toEqual([]);
  });
  await prepare?.(page);
  await page.goto(url);

  const sees = (id, text) => expect.poll(() => page.textContent(id), { timeout: 20000 }).toContain(text);
  const press = (name) => page.getByRole('button', { name, exact: true }).click();
  await sees('#verdict', 'Valid');
  return { page, sees, press };
}
