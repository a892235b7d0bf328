import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { questionText } from '../../src/report/question-text.js';
import { loadStudy } from '../../src/study/load.js';
import { inBrowser, openOneFile, openServed } from '../support/workbench.js';

// With b places, two equal exponential stations give (b + 2) / (b + 3) of their rate.
const PAIR = 'Station,Time (s),CV,Buffer\nsaw,60,1,7\nmill,60,1,';

inBrowser(
  "entries outlast other goals and a price, and the most profit is not charged for today's places",
  async () => {
    const { page, button, field, paste, shows, download } = await openOneFile();
    const answer = page.getByRole('region', { name: 'The answer' });
    await paste(PAIR);
    await button('Find better buffers').click();
    await field('To add').fill('8');
    await field('The most profit').check();
    await field('To spend on new things').fill('300');
    await field('Price of a place').fill('100');
    await button('Search').click();
    await page.getByRole('alert').getByText('Give what a good part earns').waitFor();
    await expect
      .poll(() => field('Margin of a part').evaluate((input) => input.matches(':focus')))
      .toBe(true);
    await page.keyboard.type('12');
    await button('Search').click();
    await page.getByText('Done.').waitFor();
    await answer.getByText('55.38').first().waitFor();

    await button('1 Line').click();
    await shows('54.00');
    await button('2 Buffers').click();
    await field("Add to today's buffers, where it does most").check();
    expect(await field('To add').inputValue()).toBe('8 places');
    await button('Search').click();
    await answer.getByText('56.67').first().waitFor();
    expect(readFileSync(await download('Study'), 'utf8')).toMatch(/add: 800\b/);
    await field('The most profit').check();
    expect(await field('To spend on new things').inputValue()).toBe('300');
  },
);

inBrowser('a refusal opens the fold of its field, and the button of a deadlock removes it', async () => {
  const { page, button, field, choose, shows } = await openOneFile();
  const stations = [
    { name: 'saw', mean: '60s', cv: 0, lot: 3 },
    { name: 'mill', mean: '10s', cv: 0 },
  ];
  await choose({ 'lots.json': JSON.stringify({ stations, buffers: [0], search: { add: 1 } }) });
  await button('Find better buffers').click();
  await button('Search').click();
  await button('Add 2').click();
  await page.getByText('Time and method').click();
  await field('Use all of that time').selectOption('Yes');
  await page.getByText('Time and method').click();
  await button('Search').click();
  await page.getByRole('alert').getByText('such as 90 s').waitFor();
  await field('Use all of that time').selectOption('No');
  await button('Search').click();
  await page.getByText('Done.').waitFor();

  await button('1 Line').click();
  await button('Give saw → mill 2 places').click();
  await shows('60.00');
  await button('Undo').click();
  await button('Give saw → mill 2 places').waitFor();
});

inBrowser('a line is given two shifts', async () => {
  const { page, button, field, paste, figures } = await openOneFile();
  await paste('Station,Time (s),CV,Buffer\nsaw,60,0,1\nmill,30,0,');
  await page.getByText('Shifts', { exact: true }).click();
  for (const hours of ['Mon-Fri 06:00-14:00', 'Mon-Fri 14:00-22:00']) {
    await button('Add a shift').click();
    await field('Hours').last().fill(hours);
  }
  // A part a minute, for 40 and for 80 hours.
  await field('days').check();
  await figures.getByText('2,400').first().waitFor();
  await field('days 2').check();
  await figures.getByText('4,800').first().waitFor();
  await field('days').uncheck();
  await figures.getByText('2,400').first().waitFor();
});

inBrowser('the list of runs shows each question, and each served search can be cancelled', async () => {
  const { page, button, field, useLine } = await openServed();
  const row = (question) => page.locator('.runs tr', { hasText: question });
  await button('A spreadsheet of eight stations').click();
  await useLine();
  await button('Find better buffers').click();
  await page.getByText('Time and method').click();
  await field('Use all of that time').selectOption('Yes');
  await field('Time limit').fill('1 h');
  for (const places of [5, 9]) {
    await field('To add').fill(String(places));
    await button('Search').click();
    await row(`Add ${places} places`).waitFor();
    await button('Cancel').waitFor();
  }
  await page.getByText('did not stop the one before it').waitFor();
  await button('Cancel').click();
  await row('Add 9 places').getByText('cancelled').waitFor();
  await row('Add 5 places').getByRole('button', { name: 'Cancel this run' }).click();
  await row('Add 5 places').getByText('cancelled').waitFor();
  expect(await button('Cancel this run').count()).toBe(0);
});

test.each([
  [{}, "Share out today's places"],
  [{ search: { budget: '4..30' } }, 'Share out 4 to 30 places'],
  [{ search: { add: 1, maxWip: 9 } }, 'Add 1 place, at most 9 parts in the line'],
  [{ search: { add: '20m' }, perMetre: 4 }, 'Add 20 m'],
  [{ search: { add: '20m' }, perMetre: [4, 8] }, 'Add 20 m'],
  [{ search: { add: 4000, cost: 90 } }, 'Spend 4,000 on new things'],
  [{ search: { target: '50/h', add: true } }, "Reach 50/h, keeping today's places"],
  [{ search: { target: '2000/week' }, shift: 'Mon-Fri 06:00-14:00' }, 'Reach 2,000/week'],
  [
    { search: { objective: 'profit', budget: 5000, cost: 90 }, economics: { margin: 3, currency: 'EUR' } },
    'The most profit within 5,000 EUR',
  ],
  [{ search: { budget: 6 }, vary: { 'a.mean': [50, 60] } }, 'Share out 6 places, varying a.mean'],
])('the question of %j is put in a few words', async (more, text) => {
  const stations = ['a', 'b', 'c'].map((name) => ({ name, mean: 60, cv: 1 }));
  expect(questionText(await loadStudy({ timeUnit: 's', stations, buffers: [2, 4], ...more }))).toBe(text);
});

inBrowser(
  'the form takes scenarios, and a stored run with one plan for them has all its buttons',
  async () => {
    const { page, button, field, paste, shows, download } = await openServed();
    const answer = page.getByRole('region', { name: 'The answer' });
    await paste(PAIR);
    await button('Find better buffers').click();
    await field('To add').fill('10');
    await page.getByText('Scenarios', { exact: true }).click();
    await button('Add a scenario').click();
    await field('Its name').fill('today');
    await button('Add a scenario').click();
    await field('Its name').last().fill('today');
    await field('What is different').last().fill('*.mean = x2');
    await field('How the plan is chosen').selectOption('One plan: the best in its worst case');
    await button('Search').click();
    await page.getByRole('alert').getByText('Another scenario has that name').waitFor();
    await field('Its name').last().fill('slow');
    await button('Search').click();
    await page.getByText('Done.').waitFor();
    await answer.getByRole('row', { name: /Today's line.* 54\.00 .* 27\.00/ }).waitFor();

    await page.goto(new URL('/runs/latest', page.url()).href);
    await answer
      .getByRole('row', { name: /57\.00 .* 28\.50/ })
      .first()
      .waitFor();
    expect(await field('How the plan is chosen').inputValue()).toBe('worst');
    expect(readFileSync(await download('Study'), 'utf8')).toContain('across: worst');
    for (const part of ['report.html', 'results.xlsx'])
      expect((await page.request.get(new URL(`/runs/latest/${part}`, page.url()).href)).status()).toBe(200);
    await button('Watch it run').click();
    await page.getByText(/in the scenario today” gives \+5\.6%/).waitFor();
    await button('2 Buffers').click();
    await button('Use this plan').click();
    await shows('57.00');
  },
);

inBrowser('the form takes an uncertain input, and a chance with the demand', async () => {
  const { page, button, field, paste } = await openOneFile();
  const answer = page.getByRole('region', { name: 'The answer' });
  await paste(PAIR);
  await button('Find better buffers').click();
  await field('To add').fill('10');
  await page.getByText('Uncertain inputs', { exact: true }).click();
  await button('Add an uncertain input').click();
  await field('What is uncertain').fill('mill.mean');
  await field('Its range').fill('x1..x2');
  await button('Search').click();
  await answer.getByRole('img', { name: /mill\.mean: 57\.00 and 30\.00/ }).waitFor();

  await button('Remove').click();
  await field('The cheapest way to meet a demand').check();
  await field('Length of a shift').fill('40 h');
  await field('Parts wanted in it').fill('2160');
  await button('Search').click();
  await answer.getByText('Meets the demand', { exact: true }).waitFor();
});
