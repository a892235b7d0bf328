import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { read as readWorkbook, utils } from '@e965/xlsx';
import { expect, test } from 'vitest';
import { hasBrowser, newPage, overflowsSideways } from '../support/browser.js';
import { runJson, until } from '../support/command.js';
import { newFile, ROOT } from '../support/files.js';
import { newInstallation, query } from '../support/servers.js';
import { startUi } from '../support/ui.js';

const inBrowser = test.skipIf(!hasBrowser);

async function openWorkbench() {
  const env = await newInstallation();
  const [page, { url, ui }] = await Promise.all([newPage({ width: 1280 }), startUi(env)]);
  await page.goto(url);
  const button = (name) => page.getByRole('button', { name, exact: true });
  const field = (name) => page.getByLabel(name, { exact: true });
  const figures = page.getByRole('complementary');
  async function paste(text) {
    await field('Or paste cells').fill(text);
    await button('Read the cells').click();
  }
  async function download(name) {
    const [file] = await Promise.all([
      page.waitForEvent('download'),
      page.getByText(name, { exact: true }).click(),
    ]);
    return newFile(file.suggestedFilename(), readFileSync(await file.path()));
  }
  return { env, page, ui, button, field, figures, paste, download };
}

inBrowser(
  'from a spreadsheet with an unclear column to a downloaded report, workbook and study',
  async () => {
    const { env, page, button, field, figures, download } = await openWorkbench();
    await page
      .getByLabel('Choose files')
      .setInputFiles(join(ROOT, 'test/fixtures/inputs/plant/operators-column.csv'));
    await page.getByText('"operators" could change the answer').waitFor();
    await field('It means').selectOption({
      label: 'machines: so many work side by side, each on its own part',
    });
    await button('Use this').click();
    // With constant times, weigh sets the pace: a part in 24 s. With two machines there, wrap does: two in 44 s.
    await figures.getByText('150.0', { exact: true }).waitFor();
    await field('Machines of weigh').fill('2');
    await figures.getByText('163.6', { exact: true }).waitFor();

    await page.reload();
    await figures.getByText('163.6', { exact: true }).waitFor();
    await button('Find better buffers').click();
    await field('Budget').fill('4');
    await button('Search').click();
    const report = readFileSync(await download('Download the report'), 'utf8');
    expect(report).toMatch(/The best use of \d places gives 163\.6/);

    const { Sheets } = readWorkbook(readFileSync(await download('Workbook')));
    const answer = utils.sheet_to_json(Sheets.Answer, { header: 1 });
    expect(answer.find(([name]) => name === 'Parts per hour')[2]).toBeCloseTo(7200 / 44, 6);

    const study = await download('Study');
    expect(readFileSync(study, 'utf8')).toMatch(/^# .*: tandemline optimize operators-column\.yaml\n/);
    const [first, again] = [await runJson(['show', 'latest'], env), await runJson(['optimize', study], env)];
    expect([again.best, again.reused]).toEqual([first.best, again.evaluations]);
    expect(await overflowsSideways(page)).toBe(false);
  },
);

inBrowser('what is wrong or missing is shown at its cell, and can be mended by keyboard', async () => {
  const { page, field, figures, paste } = await openWorkbench();
  const problemAt = (label) => page.locator('td', { has: field(label) }).getByRole('alert');
  await paste('Station\tCycle time (s)\tCV\tBuffer\nsaw\t60\t1\t2\nmill\tsixty\t\t');
  expect(await problemAt('Cell B3').innerText()).toContain('"sixty"');
  await field('Cell B3').fill('60');
  await page.locator('[aria-label="CV of mill"][aria-invalid="true"]').waitFor();

  await field('CV of saw').focus();
  await page.keyboard.press('ArrowDown');
  await page.keyboard.type('1');
  // With b places between them, two equal exponential stations give (b + 2) / (b + 3) of their rate.
  await figures.getByText('48.00', { exact: true }).waitFor();

  for (const [label, typed, message] of [
    ['Buffer after saw', '-1', 'whole number'],
    ['Time of saw', '50', 'Give a unit, such as 50 s'],
    ['Scrap of mill', '150%', 'below 100%'],
    ['Time of mill', 'fast', '"fast"'],
  ]) {
    await field(label).fill(typed);
    expect(await problemAt(label).innerText()).toContain(message);
    await page.keyboard.press('Escape');
    await figures.getByText('48.00', { exact: true }).waitFor();
  }
  await field('Buffer after saw').fill('7');
  await figures.getByText('54.00', { exact: true }).waitFor();
});

inBrowser(
  'two layouts are compared and played, levers are ranked, and names stay text everywhere',
  async () => {
    const { page, button, field, figures, paste, download } = await openWorkbench();
    const [markup, formula] = ['<img src=x onerror=alert(1)>', '=HYPERLINK("x")'];
    await paste(
      JSON.stringify({
        name: markup,
        stations: [markup, formula].map((name) => ({ name, mean: 1, scv: 1 })),
        buffers: [0],
      }),
    );
    await field(`Buffer after ${markup}`).fill('7');
    await figures.getByText('0.9000', { exact: true }).waitFor();

    await button('4 Compare and watch').click();
    await page.getByText('gives +35.0% in throughput').waitFor();
    await page.locator('.machine.blocked').first().waitFor();
    await button('Pause').click();
    await field('Time').press('End');
    // In 120 cycles they make about 80 and 108.
    const [without, withPlaces] = (await page.locator('.made').allInnerTexts()).map(Number);
    expect([Math.abs(without - 80) < 20, withPlaces > without + 10]).toEqual([true, true]);

    await button('3 What to fix').click();
    await button('Rank the changes').click();
    await page.getByRole('cell', { name: 'places after it' }).waitFor();

    await button('2 Buffers').click();
    await button('Search').click();
    const { Sheets } = readWorkbook(readFileSync(await download('Workbook')));
    expect([Sheets.Stations.A2, Sheets.Stations.A3].map(({ t, v, f }) => [t, v, f])).toEqual([
      ['s', markup, undefined],
      ['s', formula, undefined],
    ]);
    expect(await page.locator('img').count()).toBe(0);
  },
);

inBrowser(
  'a long search shows its progress, leaves the page free, and can be cancelled; closing interrupts one',
  async () => {
    const { env, page, ui, button, field, figures } = await openWorkbench();
    const statuses = async () =>
      (await query(env.DATABASE_URL, 'SELECT status FROM run ORDER BY created_at')).map(
        ({ status }) => status,
      );
    await button('A spreadsheet of eight stations').click();
    await button('Find better buffers').click();
    await page.getByText('Time and method').click();
    await field('Use all of that time').selectOption('Yes');
    await button('Search').click();
    await page.getByRole('alert').getByText('needs one, such as “Time limit” 8h').waitFor();
    await field('Time limit').fill('1 h');
    await button('Search').click();
    await page.getByText('The best use of 28 places so far').waitFor();

    await button('1 Line').click();
    await field('Time of Wash').fill('2 min');
    await figures.getByText('The bottleneck is Wash').first().waitFor();
    await button('2 Buffers').click();
    await button('Cancel').click();
    await page.getByText('The search is cancelled.').waitFor();

    await button('Search').click();
    await until(async () => (await statuses()).length === 2);
    await page.goto('about:blank');
    ui.child.kill('SIGTERM');
    expect((await ui.ended).status).toBe(0);
    expect(await statuses()).toEqual(['cancelled', 'interrupted']);
  },
);
