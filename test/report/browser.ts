// Drives generated pages in headless Chromium.
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';
import * as assert from 'uvu/assert';
import { reeng } from '../support/cli.js';
import { needing } from '../support/tools.js';

const QUIET = [
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];

export function succeed(args, cwd) {
  const result = reeng(args, { cwd });
  assert.is(result.status, 0, result.stderr);
  return result;
}

/**
 * `test`, for tests that are given `open(file, hash)`. One fails if a page logs an error, shows a dialog, or asks for
 * anything but a file.
 */
export function inBrowser(test) {
  let browser;
  test.after(() => browser?.close());
  const withChromium = needing(test, 'chromium');
  return (name, body) =>
    withChromium(name, async () => {
      const executablePath = process.env.PATH.split(delimiter)
        .map((folder) => join(folder, 'chromium'))
        .find(existsSync);
      browser ??= await chromium.launch({ executablePath, args: QUIET });
      const page = await browser.newPage({ viewport: { width: 1400, height: 900 } });
      const [faults, requests] = [[], []];
      page.on('console', (message) => message.type() === 'error' && faults.push(message.text()));
      page.on('pageerror', (fault) => faults.push(fault.message));
      page.on('dialog', (dialog) => (faults.push(`dialog: ${dialog.message()}`), dialog.dismiss()));
      page.on('request', (request) => requests.push(request.url()));
      const open = async (file, hash = '') => {
        await page.goto('about:blank');
        await page.goto(pathToFileURL(file).href + hash);
        await page.locator('h1, [role=alert]').waitFor();
      };
      try {
        await body({ page, open, requests });
        assert.equal(faults, []);
        assert.equal(
          requests.filter((url) => !url.startsWith('file:')),
          [],
        );
      } finally {
        await page.close();
      }
    });
}
