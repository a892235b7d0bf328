import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import axe from 'axe-core';
import { test } from 'vitest';
import { hasBrowser, newPage } from './browser.js';
import { newFile, ROOT } from './files.js';
import { newInstallation } from './servers.js';
import { startUi } from './ui.js';

export const inBrowser = test.skipIf(!hasBrowser);

export async function openServed() {
  const env = await newInstallation();
  const [page, { url, ui }] = await Promise.all([newPage({ width: 1280 }), startUi(env)]);
  await page.goto(url);
  return { env, ui, ...handlesOf(page) };
}

export async function openOneFile(file = join(ROOT, 'dist', 'workbench.html')) {
  const page = await newPage({ width: 1280, offline: true });
  await page.goto(pathToFileURL(file).href);
  return handlesOf(page);
}

export function handlesOf(page) {
  const button = (name) => page.getByRole('button', { name, exact: true });
  const field = (name) => page.getByLabel(name, { exact: true });
  const figures = page.getByRole('complementary');
  return {
    ...{ page, button, field, figures },
    shows: (throughput) => figures.getByRole('definition').getByText(throughput, { exact: true }).waitFor(),
    /** Confirms the import screen, once it has read the latest change. */
    useLine: () =>
      page
        .locator('.import[aria-busy="false"]')
        .getByRole('button', { name: /^Use this line/ })
        .click(),
    async paste(text) {
      await field('Or paste cells').fill(text);
      await button('Read the cells').click();
    },
    choose: (files) =>
      field('Choose files').setInputFiles(
        Object.entries(files).map(([name, content]) => ({
          name,
          mimeType: 'application/octet-stream',
          buffer: Buffer.from(content),
        })),
      ),
    async download(name) {
      const [file] = await Promise.all([
        page.waitForEvent('download'),
        page.getByText(name, { exact: true }).click(),
      ]);
      return newFile(file.suggestedFilename(), readFileSync(await file.path()));
    },
    /** Those that axe calls serious or critical. */
    async barriers() {
      await page.waitForFunction(
        () =>
          !document.querySelector('[aria-busy="true"]') &&
          document.getAnimations().every((one) => one.animationName === 'pass'),
      );
      await page.evaluate(axe.source);
      const { violations } = await page.evaluate(() => window.axe.run({ preload: false }));
      return violations
        .filter(({ impact }) => /serious|critical/.test(impact))
        .flatMap(({ id, nodes }) => nodes.slice(0, 2).map(({ html }) => `${id}: ${html}`));
    },
  };
}
