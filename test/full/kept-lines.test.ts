import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium, firefox } from 'playwright-core';
import { describe, expect, onTestFinished, test } from 'vitest';
import { newFile, newFolder, ROOT } from '../support/files.js';
import { findProgram } from '../support/programs.js';

// What only a real browser with a real profile shows: its clipboard, its storage, its tabs, and a restart.

const WORKBENCH = pathToFileURL(join(ROOT, 'dist', 'workbench.html')).href;
const SHEET =
  '<table><tr><td>Station<td>Time (s)<td>CV<td>Buffer<tr><td>Säge<td>60<td>0<td>2<tr><td>mill<td>40<td>0<td></table>';
const WAIT = { timeout: 120_000, interval: 200 };

async function launch(program, profile, { isForbidden = false } = {}) {
  const executablePath = findProgram(program);
  const context = await (program === 'chromium'
    ? chromium.launchPersistentContext(profile, {
        executablePath,
        args: isForbidden ? ['--disable-local-storage'] : [],
      })
    : firefox.launchPersistentContext(profile, {
        channel: 'moz-firefox',
        executablePath,
        firefoxUserPrefs: { 'dom.storage.enabled': !isForbidden },
      }));
  onTestFinished(() => context.close());
  return context;
}

/** Firefox is slow to find an element by its role, so these go by selectors. */
async function openTab(context) {
  const page = await context.newPage();
  page.setDefaultTimeout(WAIT.timeout);
  await page.goto(WORKBENCH);
  const cell = (label) => page.locator(`input[aria-label="${label}"]`);
  const press = async (text) => {
    await page.locator('button', { hasText: text }).first().focus();
    await page.keyboard.press('Enter');
  };
  return {
    page,
    press,
    async type(label, text) {
      await cell(label).evaluate((input) => input.select() ?? input.focus());
      await page.keyboard.type(text);
    },
    holds: (label, text) => expect.poll(() => cell(label).inputValue(), WAIT).toBe(text),
    sees: (text) =>
      expect
        .poll(() => page.evaluate(() => document.querySelector('#workbench').textContent), WAIT)
        .toContain(text),
  };
}

for (const program of ['chromium', 'firefox-esr'])
  describe.skipIf(!findProgram(program))(`in ${program}`, { timeout: 300_000 }, () => {
    test('cells come by the clipboard, and the edits of two tabs both outlast a restart', async () => {
      const profile = newFolder();
      const context = await launch(program, profile);
      const sheet = await context.newPage();
      await sheet.goto(pathToFileURL(newFile('sheet.html', `<meta charset="utf-8">${SHEET}`)).href);
      for (const key of ['Control+a', 'Control+c']) await sheet.keyboard.press(key);

      const first = await openTab(context);
      await first.page.locator('#pasted').focus();
      await first.page.keyboard.press('Control+v');
      await first.press('Read the cells');
      await first.holds('Time of Säge', '60 s');
      await first.sees('60.00');
      const second = await openTab(context);
      await second.holds('Time of Säge', '60 s');
      await first.page.bringToFront();
      await first.type('Time of Säge', '61 s');
      await first.sees('59.02');
      await second.page.bringToFront();
      await second.type('Time of mill', '42 s');
      await second.sees('Another tab has changed this line too');
      await context.close();

      const later = await openTab(await launch(program, profile));
      await later.holds('Time of mill', '42 s');
      await later.holds('Time of Säge', '60 s');
      await later.press('Open another line');
      await later.press(/^pasted line, edited/);
      await later.holds('Time of Säge', '61 s');
      await later.holds('Time of mill', '40 s');
    });

    test.each(['full', 'forbidden'])('with storage that is %s, the page works and warns', async (state) => {
      const tab = await openTab(await launch(program, newFolder(), { isForbidden: state === 'forbidden' }));
      if (state === 'full')
        await tab.page.evaluate(() => {
          for (let size = 2 ** 22, key = 0; size >= 1; key++)
            try {
              localStorage.setItem(`filler ${key}`, 'x'.repeat(size));
            } catch {
              size /= 2;
            }
        });
      await tab.press('Start from nothing');
      await tab.type('Time of station 1', '45 s');
      await tab.type('CV of station 1', '0');
      await tab.sees('80.00');
      await tab.sees('a reload would lose your edits');
    });
  });
