import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { delimiter, join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { serve } from '../../src/page/serve.js';
import { outsideModules } from '../../src/testing/outside-tools.js';

const QUIET = [
  '--disable-gpu',
  '--disable-quic',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];

/** Serves a folder and opens it in Chromium, until the test ends. The test fails if the page's code throws. */
export async function openInChromium(folder) {
  const { chromium } = createRequire(outsideModules())(join(outsideModules(), 'playwright-core'));
  const executablePath = process.env.PATH.split(delimiter)
    .map((bin) => join(bin, 'chromium'))
    .find(existsSync);
  const browser = await chromium.launch({ executablePath, args: QUIET });
  const site = await serve(folder);
  const errors = [];
  onTestFinished(async () => {
    await browser.close();
    site.close();
    expect(errors).toEqual([]);
  });
  const page = await browser.newPage({ viewport: { width: 1200, height: 800 } });
  page.on('pageerror', (error) => errors.push(error.message));
  await page.goto(site.url);
  return { page, site };
}
