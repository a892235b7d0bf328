import { expect } from 'vitest';
import { newPage } from '../support/browser.js';
import { runJson } from '../support/command.js';
import { newFile } from '../support/files.js';
import { newInstallation, query } from '../support/servers.js';
import { startUi } from '../support/ui.js';
import { handlesOf, inBrowser } from '../support/workbench.js';

// With b places between them, two equal exponential stations give (b + 2) / (b + 3) of their rate.

const NAME = '<script>alert(1)</script>';

async function openStored(verb, ...flags) {
  const env = await newInstallation();
  const stations = [NAME, 'mill'].map((name) => ({ name, mean: 1, scv: 1 }));
  const { run } = await runJson([verb, newFile('a.json', { stations, buffers: [0] }), '--budget', 2], env);
  const [page, { url }] = await Promise.all([newPage({ width: 1280 }), startUi(env, ...flags)]);
  await page.goto(`${url}runs/${run}`);
  const stored = () => query(env.DATABASE_URL, 'SELECT run::text, (SELECT count(*) FROM result) FROM run');
  const buffer = page.getByLabel(`Buffer after ${NAME}`);
  return { address: `${url}runs/${run}`, stored, buffer, ...handlesOf(page) };
}

inBrowser.each(['optimize', 'sweep'])(
  'a run of %s opens in the workbench, where other buffers are tried and nothing is stored',
  async (verb) => {
    const { page, button, shows, buffer, stored, address } = await openStored(verb);
    const before = await stored();
    const answer = page.getByRole('region', { name: 'The answer' });
    await answer.getByText('2 places gives 0.8000').waitFor();
    expect(await answer.locator('.warning').count()).toBe(0);
    await button('Use this plan').click();
    await shows('0.8000');
    await buffer.fill('7');
    await shows('0.9000');

    await page.goto(address);
    await answer.getByText('The line has changed since this search').waitFor();
    await button('1 Line').click();
    expect(await buffer.inputValue()).toBe('7');
    expect(await stored()).toEqual(before);
  },
);

inBrowser("a run's address shows that run after another search from its page", async () => {
  const { page, button, address } = await openStored('optimize');
  await page.getByText('2 places gives 0.8000').waitFor();
  await page.locator('.ask-tab form').getByRole('textbox').first().fill('7');
  await button('Search').click();
  await page.getByText('7 places gives 0.9000').waitFor();
  await page.goto(address);
  await page.getByText('2 places gives 0.8000').waitFor();
});

inBrowser('the study of a run that only reallocated asks for no more places', async () => {
  const env = await newInstallation();
  const stations = ['saw', 'mill'].map((name) => ({ name, mean: 1, scv: 1 }));
  await runJson(['optimize', newFile('a.json', { stations, buffers: [2] })], env);
  const [page, { url }] = await Promise.all([newPage(), startUi(env)]);
  await page.goto(`${url}runs/latest`);
  const study = await handlesOf(page).download('Study');
  expect((await runJson(['optimize', study], env)).best.buffers).toEqual([2]);
});

inBrowser('a read-only server gives the report, and a workbench for other buffers', async () => {
  const { page, shows, buffer, address } = await openStored('optimize', '--read-only');
  await page.getByText('2 places gives 0.8000').waitFor();
  await page.getByRole('link', { name: 'Try other buffers' }).click();
  await shows('0.8000');
  expect(await page.locator('[data-token]').count()).toBe(0);

  await page.goto(`${address}/what-if?size=7`);
  await shows('0.9000');
  await page.goto(`${address}/what-if?size=-1`);
  await buffer.and(page.locator('[aria-invalid="true"]')).waitFor();
  const tooMany = await fetch(`${address}/what-if?size=1&size=2`);
  expect(await tooMany.text()).toBe('this line has 1 buffer, but the address gives 2 sizes');
});
