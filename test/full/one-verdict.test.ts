import { join } from 'node:path';
import { read, utils } from '@e965/xlsx';
import { expect, test } from 'vitest';
import { hasBrowser, newPage } from '../support/browser.js';
import { run, runJson } from '../support/command.js';
import { newFile, newFolder, ROOT } from '../support/files.js';
import { newInstallation } from '../support/servers.js';
import { startUi } from '../support/ui.js';
import { inBrowser, openOneFile } from '../support/workbench.js';

// One answer has one verdict, one plan and one unit, wherever it is shown.

const fixture = (name) => join(ROOT, 'test', 'fixtures', name);
const exponential = (name, mean = '1min') => ({ name, mean, scv: 1 });

async function answer(file, ...flags) {
  const env = await newInstallation();
  const { stdout: text, stderr } = await run([flags[0] ?? 'optimize', file, ...flags.slice(1)], env);
  expect(text, stderr).toContain('completed');
  return { env, text, json: await runJson(['show', 'latest'], env) };
}

/** The headings and the rows of the table under a title. */
function tableIn(text, title) {
  const [headings, , ...rows] = text.split(`${title}\n`)[1].split('\n\n')[0].split('\n');
  return [headings, ...rows].map((row) => row.trim().split(/ {2,}/));
}

async function appliedLine(env, ...flags) {
  const out = join(newFolder(), 'applied.yaml');
  await run(['study', 'latest', '--apply', ...flags, '--out', out], env);
  const { stations, buffers } = await runJson(['evaluate', out]);
  return { means: stations.map(({ mean }) => mean), buffers: buffers.map(({ capacity }) => capacity) };
}

test("what-ifs lead with today's scenario, and JSON with the one that does best", async () => {
  const { env, text, json } = await answer(fixture('answers/whatif.yaml'));
  const today = json.scenarios[1];
  expect([json.title, today.title]).toEqual(['saw.mean=30 s', 'saw.mean=52 s']);
  expect(today.best.buffers).not.toEqual(json.best.buffers);
  const headline = `the best use of 6 places gives ${(3600 * today.best.throughput).toFixed(2)} parts`;
  expect(text).toContain(`With saw.mean=52 s (today), ${headline}`);
  for (const format of ['md', 'html'])
    expect((await run(['report', 'latest', '--format', format], env)).stdout).toContain(headline);
  expect(await appliedLine(env)).toEqual({ means: [52, 55, 45], buffers: today.best.buffers });
  expect((await run(['runs'], env)).stdout).toContain(today.best.buffers.join());
  expect((await runJson(['runs'], env))[0].best.buffers).toEqual(json.best.buffers);
  expect(json.todayScenario.stations[0].mean).toBe(52);
});

test('a scenario has one recommendation, at the top, in the table and when it is applied', async () => {
  const { env, text, json } = await answer(fixture('answers/doe.yaml'), 'sweep');
  expect(text).toContain('With mill.mean=55 s, press.mttr=5 min, saw.scv=0.5 (today), the recommended');
  const atTop = [...text.matchAll(/^\w+ → \w+ +\d+ +(\d+)/gm)].map(([, size]) => Number(size));
  const [, ...rows] = tableIn(text, '\nScenarios');
  expect(rows.find(([title]) => title.endsWith('(today)'))[1]).toBe(atTop.join());
  expect((await appliedLine(env)).buffers).toEqual(atTop);
  expect((await appliedLine(env, '--scenario', rows[1][0])).buffers.join()).toBe(rows[1][1]);
  expect(json.best.cost).toBe(8);
});

test("without today's scenario, the one that leads has the highest profit in the table", async () => {
  const study = {
    stations: [exponential('saw'), exponential('mill')],
    buffers: [2],
    economics: { margin: 10, hoursPerYear: 2000, life: 5, interest: '10%' },
    search: { objective: 'profit', cost: 20000 },
    vary: { 'mill.mean': ['70s', '50s', '65s'] },
  };
  const { text } = await answer(newFile('a.json', study));
  const [headings, ...rows] = tableIn(text, '\nScenarios');
  const profits = rows.map((row) => Number(row[headings.indexOf('Profit per hour')]));
  expect(text).toMatch(new RegExp(`With mill.mean=50 s, .* It earns ${Math.max(...profits)} per hour`));
});

test('no alternative repeats another, and a loss says of what it is', async () => {
  const { text } = await answer(fixture('money/wage.yaml'));
  const [headings, ...rows] = tableIn(text, 'Close alternatives');
  expect(headings).toEqual(['Changes', 'Profit lost', 'Tied']);
  expect(new Set(rows.map(([name]) => name)).size).toBe(rows.length);
  // One operator makes 1,200 parts a week at 4 for 1,520, and two make twice that for twice the wages.
  expect(rows).toContainEqual(['1 × operator', '50.000%', 'no']);
});

test('a layout is tied everywhere or nowhere', async () => {
  const { text, json } = await answer(join(ROOT, 'examples', 'bottling.yaml'), 'optimize', '--add', '20m');
  const [, plan, loss] = /Buffers of (\S+) lose (\S+) of the throughput/.exec(text);
  const [headings, ...rows] = tableIn(text, 'Close alternatives');
  expect(headings[1]).toBe('Throughput lost');
  expect(rows.find(([name]) => name === plan)[1]).toContain(loss);
  expect(json.alternatives.some(({ tied }) => tied)).toBe(false);
  expect(text).not.toMatch(/\btied\b/);
});

test('people who hold the line back are its limit, and no station is', async () => {
  const file = join(ROOT, 'examples', 'operator-cell.yaml');
  const { env, text, json } = await answer(file, 'optimize', '--counts', 'operator=1', '--precision', '1%');
  const { stdout: html } = await run(['report', 'latest', '--format', 'html'], env);
  const { stdout: evaluated } = await run(['evaluate', file, '--precision', '1%']);
  for (const shown of [text, html, evaluated]) {
    expect(shown).toContain('Warning: the limit is the resource operator (1)');
    expect(shown).not.toMatch(/bottleneck( is| +) ?mill|>bottleneck</i);
  }
  expect(text).toContain('The limit is the resource operator (1), and the slowest station is mill');
  expect(json).toMatchObject({ bottleneck: 'mill', sharedLimit: 'the resource operator (1)' });
});

test('the gain per place leaves out a step that buys an option', async () => {
  const study = {
    stations: [exponential('saw', 1), exponential('mill', 2)],
    economics: { margin: 1 },
    // It gains 3/4 - 7/15 with one place, and 4/5 - 15/31 with two, so it pays from two places on.
    options: [{ name: 'new mill', set: { 'mill.mean': 1 }, runningCost: 0.3 }],
    search: { objective: 'profit', budget: '1..3' },
  };
  const { frontier } = (await answer(newFile('a.json', study))).json;
  expect(frontier.map(({ options }) => options.length)).toEqual([0, 1, 1]);
  expect(frontier[1]).toMatchObject({ total: 2, gainPerPlace: null });
  // Two equal exponential stations with n places give (n + 2) / (n + 3) of their rate.
  expect(frontier[2].gainPerPlace).toBeCloseTo(5 / 6 - 4 / 5, 9);
});

const IN_METRES = {
  products: { A: '50%', B: '50%' },
  stations: [exponential('saw'), { ...exponential('mill'), byProduct: { B: '70s' } }, exponential('pack')],
  perMetre: [4, 2],
  buffers: ['0.5m', '1m'],
  search: { budget: '0m..8m', precision: '1%' },
};

test('levers are in metres if the line is', async () => {
  const { stdout } = await run(['improve', newFile('a.json', IN_METRES), '--levers', 'buffer']);
  expect(stdout).toMatch(/saw +places after it +0.5 m \(2\) +0.75 m \(3\)/);
  expect(stdout).toMatch(/mill +places after it +1 m \(2\) +1.5 m \(3\)/);
});

test.skipIf(!hasBrowser)(
  'an answer in metres stays so in the workbook and on the pages of runs',
  async () => {
    const { env, text, json } = await answer(newFile('a.json', IN_METRES));
    const { buffers } = json.recommended.best;
    const metres = [buffers[0] / 4, buffers[1] / 2];
    expect(text).toMatch(/The knee is at [\d.]+ m, .* from 0 m to 8 m/);
    expect(text).toContain('Gain per m');

    const { url } = await startUi(env);
    const book = read(await (await fetch(`${url}runs/latest/results.xlsx`)).arrayBuffer());
    const rowsOf = (name) => utils.sheet_to_json(book.Sheets[name]);
    expect(rowsOf('Links').map((row) => row['Buffer (m)'])).toEqual(metres);
    expect(rowsOf('Stations')[0]['Buffer after (m)']).toBe(metres[0]);
    expect(rowsOf('Budgets').at(-1)['Budget (m)']).toBe(8);
    expect(rowsOf('What to fix')).toEqual(
      expect.arrayContaining([
        expect.objectContaining({ Station: 'saw', Field: 'buffer (m)', From: metres[0] }),
        expect.objectContaining({ Station: 'mill', Field: 'byProduct', Product: 'B' }),
      ]),
    );

    const page = await newPage();
    await page.goto(url);
    expect(await page.locator('[data-label="Best so far"] small').innerText()).toMatch(/^[\d.]+m,[\d.]+m$/);
    await page.goto(`${url}runs/latest/report.html`);
    expect(await page.locator('svg:visible text').allTextContents()).toContain('Budget (m)');
    await page.goto(`${url}runs/latest/what-if?length=2.5&length=${metres[1]}`);
    await page.locator('.buffer').getByText('2.5 m').waitFor();
    await page.getByRole('button', { name: '4 Compare and watch' }).click();
    await page
      .getByText(`${10 + buffers[1]} places`)
      .first()
      .waitFor();
  },
);

inBrowser('the animation gives the buffers of a line in metres in metres', async () => {
  const { page, button, choose } = await openOneFile();
  await choose({ 'line.json': JSON.stringify(IN_METRES) });
  await button('4 Compare and watch').click();
  await button('Pause').waitFor();
  const labels = await page.locator('.line-frame').first().locator('.link-box small').allTextContents();
  expect(labels).toEqual([expect.stringMatching(/\sm of\s0.5\sm$/), expect.stringMatching(/\sm of\s1\sm$/)]);
});
