import { existsSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium, firefox } from 'playwright-core';
import { expect, onTestFinished, test } from 'vitest';
import { runJson, until } from '../support/command.js';
import { newFolder, ROOT } from '../support/files.js';
import { findProgram } from '../support/programs.js';
import { newInstallation } from '../support/servers.js';

const FILE = join(ROOT, 'dist', 'workbench.html');

/**
 * Playwright drives Debian's Firefox by WebDriver BiDi, which reports no download of a blob, so the test watches a folder.
 * Playwright is held at 1.64, because 1.65 sends a command that Firefox ESR 153 does not know.
 */
function launchFirefox(downloads) {
  return firefox.launch({
    channel: 'moz-firefox',
    executablePath: findProgram('firefox-esr'),
    downloadsPath: downloads,
    firefoxUserPrefs: { 'browser.download.alwaysOpenPanel': false },
  });
}

async function openFile(program, downloads) {
  const isChromium = program === 'chromium';
  const browser = await (isChromium
    ? chromium.launch({ executablePath: findProgram(program) })
    : launchFirefox(downloads));
  onTestFinished(() => browser.close());
  const page = await browser.newPage({ offline: true, viewport: { width: 1280, height: 900 } });
  if (isChromium) page.on('download', (file) => file.saveAs(join(downloads, file.suggestedFilename())));
  const faults = [];
  page.setDefaultTimeout(120_000);
  page.on('pageerror', (error) => faults.push(error.message));
  page.on('console', (message) => message.type() === 'error' && faults.push(message.text()));
  await page.goto(pathToFileURL(FILE).href);
  const focus = (role, name) => page.getByRole(role, { name, exact: true }).first().focus();
  return {
    page,
    faults,
    async press(name, role = 'button') {
      await focus(role, name);
      await page.keyboard.press('Enter');
    },
    async type(name, text, role = 'textbox') {
      await focus(role, name);
      await page.evaluate(() => document.activeElement.select());
      await page.keyboard.type(text);
      await page.keyboard.press('Tab');
    },
    async unfold(title) {
      await page.locator('summary', { hasText: title }).focus();
      await page.keyboard.press('Enter');
    },
    async sees(text) {
      const shown = () => page.evaluate(() => document.querySelector('#workbench').textContent);
      await expect.poll(shown, { timeout: 120_000, interval: 200 }).toContain(text);
    },
  };
}

test('the file is under 5 MB', () => expect(statSync(FILE).size).toBeLessThan(5e6));

for (const program of ['chromium', 'firefox-esr'])
  test.skipIf(!findProgram(program))(
    `in ${program}, offline and by keyboard: from nothing to two lanes and an operator, and the command's answer`,
    async () => {
      const downloads = newFolder();
      const { page, faults, press, type, unfold, sees } = await openFile(program, downloads);
      expect(await page.evaluate(() => navigator.onLine)).toBe(false);
      await press('Start from nothing');
      for (const [position, [name, time]] of [
        ['load', '30 s'],
        ['lathe', '40 s'],
        ['pack', '28 s'],
      ].entries()) {
        if (position > 0) await press('Add a station');
        await type(`Name of station ${position + 1}`, name);
        await type(`Time of ${name}`, time);
      }
      await sees('at the stations?');
      await press('Repetitive manual (CV 0.3)');
      await press('Pick lathe');
      await unfold('Operator and shift');
      await press('Give it a new operator');
      await type('Hands-on time', '15 s');
      await press('Add a lane beside it');
      await press('In turn, skipping one that is full');
      for (const link of ['load → lathe', 'load → lathe 2', 'lathe', 'lathe 2'])
        await type(`Buffer after ${link}`, '0');
      await sees('From simulation');

      await press('Find better buffers');
      await type('To add', '5');
      await press('Search');
      await sees('Done.');
      const report = join(downloads, 'new-line-report.html');
      const study = join(downloads, 'new-line.yaml');
      await press('Download the report');
      await until(() => existsSync(report) && readFileSync(report, 'utf8').endsWith('</html>\n'));
      await press('Save the study');
      await until(() => existsSync(study) && readFileSync(study, 'utf8').includes('search'));

      const summary = await runJson(['optimize', study], await newInstallation());
      expect([summary.stations.map(({ name, needs }) => [name, needs]), summary.links.length]).toEqual([
        [
          ['load', undefined],
          ['lathe', 'operator'],
          ['lathe 2', 'operator'],
          ['pack', undefined],
        ],
        4,
      ]);
      const [figure, margin] = [summary.best.throughput, summary.best.halfWidth].map((rate) =>
        (3600 * rate).toFixed(1),
      );
      // The page keeps its search, with all the digits.
      const kept = await page.evaluate(
        () =>
          new Promise((resolve) => {
            const { held } = JSON.parse(sessionStorage.desk).run.found;
            indexedDB.open('keyval-store').onsuccess = ({ target }) => {
              target.result.transaction('keyval').objectStore('keyval').get(held).onsuccess = (event) =>
                resolve(event.target.result);
            };
          }),
      );
      expect(JSON.parse(kept).summary.best).toMatchObject({
        buffers: summary.best.buffers,
        throughput: expect.closeTo(summary.best.throughput, 12),
      });
      expect(readFileSync(report, 'utf8')).toContain(
        `${figure} ± ${margin === '0.0' ? '0.1' : margin} parts per hour`,
      );
      expect(readFileSync(report, 'utf8')).toContain(`${summary.evaluations} evaluations`);
      expect(faults).toEqual([]);
    },
    // Firefox is slow to find an element by its role.
    600_000,
  );

test.skipIf(!findProgram('chromium'))('an answer counts when it is given just after an edit', async () => {
  const { page, press, type, sees } = await openFile('chromium', newFolder());
  await press('Start from nothing');
  await type('Name of station 1', 'load');
  await type('Time of load', '30 s');
  await sees('from part to part at');
  // No message from the thread that reads the line can come between these steps.
  await page.evaluate(async () => {
    const time = document.querySelector('[aria-label="Time of load"]');
    time.value = '40 s';
    time.dispatchEvent(new Event('input'));
    await Promise.resolve();
    document.querySelector('.question .buttons button').click();
  });
  await expect
    .poll(() => page.getByLabel('CV of load').first().inputValue(), { timeout: 120_000 })
    .toBe('0.05');
});
