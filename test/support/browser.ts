import { chromium } from 'playwright-core';
import { expect, onTestFinished } from 'vitest';
import { findProgram } from './programs.js';

export const hasBrowser = Boolean(findProgram('chromium'));

/** A page in a new browser. The test fails if the page logs an error, opens a dialog or loads from another origin. */
export async function newPage({ offline = false, width = 1200, args = [] } = {}) {
  const browser = await chromium.launch({ executablePath: findProgram('chromium'), args });
  const page = await browser.newPage({ offline, viewport: { width, height: 800 } });
  page.setDefaultTimeout(60_000);
  const faults = [];
  page.on('console', (message) => /error|warning/.test(message.type()) && faults.push(message.text()));
  page.on('pageerror', (error) => faults.push(error.message));
  page.on('dialog', (dialog) => faults.push(dialog.message()));
  page.on(
    'request',
    (request) =>
      /^(file:|data:|blob:|http:\/\/127\.0\.0\.1:)/.test(request.url()) || faults.push(request.url()),
  );
  onTestFinished(async () => {
    await browser.close();
    expect(faults).toEqual([]);
  });
  return page;
}

export const overflowsSideways = (page) =>
  page.evaluate(() => document.documentElement.scrollWidth > window.innerWidth);
