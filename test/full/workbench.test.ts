import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { read as readWorkbook, utils, write } from '@e965/xlsx';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { overflowsSideways } from '../support/browser.js';
import { run } from '../support/command.js';
import { newFile, newFolder, ROOT } from '../support/files.js';
import { inBrowser, openOneFile, openServed } from '../support/workbench.js';

const PAIR = 'Station,Time (s),CV,Buffer\nsaw,60,0,2\nmill,30,0,';

inBrowser(
  'an exported study is compared, played, ranked and searched, and its names stay text everywhere',
  async () => {
    const markup = '</script><img src=x onerror=alert(1)><!--';
    const formula = '=HYPERLINK("x")';
    const stations = [markup, formula].map((name) => ({ name, opNumber: '<img>', mean: 1, scv: 1 }));
    const file = join(newFolder(), 'sent.html');
    expect(
      (await run(['ui', newFile('a.json', { name: markup, stations, buffers: [0] }), '--export', file]))
        .status,
    ).toBe(0);
    const { page, button, field, shows, download } = await openOneFile(file);
    const injected = [];
    await field(`Buffer after ${markup}`).fill('7');
    await shows('0.9000');
    await page.reload();
    await shows('0.9000');
    injected.push(await page.locator('img').count());

    await button('4 Compare and watch').click();
    await page.getByText('gives +35.0% in throughput').waitFor();
    await page.locator('.machine.blocked').first().waitFor();
    await button('Pause').click();
    await field('Time').press('End');
    // In 120 cycles they make about 80 and 108.
    const [without, withPlaces] = (await page.locator('.made').allInnerTexts()).map(Number);
    expect([Math.abs(without - 80) < 20, withPlaces > without + 10]).toEqual([true, true]);
    injected.push(await page.locator('img').count());

    await button('3 What to fix').click();
    await button('Rank the changes').click();
    await page.getByRole('button', { name: 'places after it' }).click();
    // With b places, two equal exponential stations give (b + 2) / (b + 3) of their rate.
    await shows('0.9091');
    await button('Undo').click();
    await shows('0.9000');

    await button('2 Buffers').click();
    await button('Search').click();
    const { Sheets } = readWorkbook(readFileSync(await download('Workbook')));
    expect([Sheets.Stations.A2, Sheets.Stations.A3].map(({ t, v, f }) => [t, v, f])).toEqual([
      ['s', markup, undefined],
      ['s', formula, undefined],
    ]);
    expect(readFileSync(await download('Download the report'), 'utf8')).not.toMatch(/<img|<script/);
    expect([...injected, await page.locator('img').count()]).toEqual([0, 0, 0]);
  },
);

test('--export replaces no file but a page', async () => {
  const study = newFile('line.csv', PAIR);
  const { status, stderr } = await run(['ui', '--export', study]);
  expect([status, stderr, readFileSync(study, 'utf8')]).toEqual([
    2,
    expect.stringContaining('such as workbench.html'),
    PAIR,
  ]);
});

inBrowser('axe finds no serious fault on any screen', async () => {
  const { page, button, field, barriers } = await openOneFile();
  const found = {};
  const check = async (screen, text) => {
    await page.getByText(text).first().waitFor();
    found[screen] = await barriers();
  };
  await check('start', 'What this file cannot do');
  await button('Glossary').click();
  await check('glossary', 'Starved');
  await button('Close the manual').click();
  await button('The table of the first lesson').click();
  await check('questions', 'things need your answer');
  await button('Open another line').click();
  await button('Lanes and a repair loop').click();
  await button('Pick mill A').click();
  await page.evaluate(() => {
    for (const fold of document.querySelectorAll('details')) fold.open = true;
  });
  await check('line', 'From simulation');
  await field('Time of seal').fill('fast');
  await check('fault', '"fast"');
  await button('Undo').click();
  await button('2 Buffers').click();
  await page.getByText('Time and method').click();
  await field('Precision').fill('1%');
  await button('Search').click();
  await check('answer', 'Done.');
  await button('3 What to fix').click();
  await button('Rank the changes').click();
  await check('gains', 'Click a change');
  await button('4 Compare and watch').click();
  await button('Pause').click();
  await check('compare', 'in throughput');
  expect(Object.values(found).flat(), JSON.stringify(found)).toEqual([]);
});

inBrowser(
  'stations are linked on the drawing by mouse and by keyboard, moved, and each step is undone',
  async () => {
    const { page, button, field, paste, shows } = await openOneFile();
    await paste('Station,Time (s),CV,Buffer\nsaw,10,0,1\nslow,60,0,2\npack,10,0,');
    await shows('60.00');
    await button('Pick saw').dragTo(button('Pick pack'));
    await button('Taken apart: a piece to each').click();
    await button('Joins one of each').click();
    await field('Buffer after saw → pack').fill('3');
    await shows('60.00');
    await field('Parts choose').selectOption('alternate');
    await button('Pick pack').click();
    await field('With several inputs it').selectOption('any');
    // Every other part now goes round the slow station.
    await shows('120.0');
    for (let step = 0; step < 6; step++) await page.keyboard.press('Control+z');
    expect(await button('Undo').getAttribute('aria-disabled')).toBe('true');

    await field('Time of slow').press('Alt+ArrowUp');
    expect(
      await page
        .locator('.stations tbody td:last-child input')
        .evaluateAll((cells) => cells.map(({ ariaLabel, value }) => `${ariaLabel} ${value}`)),
    ).toEqual(['Buffer after slow 2', 'Buffer after saw 1']);
    await page.keyboard.press('Control+z');
    await page.keyboard.press('Control+y');
    expect(await field('Name of station 1').inputValue()).toBe('slow');
    await button('Pick slow').press('Enter');
    await button('Link it to…').press('Enter');
    for (const key of ['Tab', 'Tab', 'Enter']) await page.keyboard.press(key);
    await page.getByText('How do parts from slow choose among saw and pack?').waitFor();
  },
);

inBrowser(
  '"I don\'t know" gives the range of throughput, and says whether measuring is worth it',
  async () => {
    const { page, button, figures, paste, download } = await openOneFile();
    await paste('Station,Time (s),Buffer\nsaw,60,2\nmill,60,');
    await button("I don't know").click();
    const sentence = await figures.getByText('nine times in ten').innerText();
    const [low, high] = /between ([\d.]+) and ([\d.]+)/.exec(sentence).slice(1).map(Number);
    // Constant times lose nothing, and exponential ones with two places a fifth.
    expect([48 < low, low < 54, 57 < high, high < 60], sentence).toEqual([true, true, true, true]);
    await button('Find better buffers').click();
    await button('Search').click();
    // One buffer takes whatever is added.
    await page.getByText(/Measuring \w+\.cv or \w+\.cv would not change the decision/).waitFor();
    expect(readFileSync(await download('Study'), 'utf8')).toContain('saw.cv: 0..1');
  },
);

inBrowser('a log is held against the model before any advice, and again after an edit', async () => {
  const { page, button, field, useLine } = await openOneFile();
  await field('Choose files').setInputFiles(join(ROOT, 'examples', 'scans.csv'));
  await page.getByLabel('The buffer of mill').fill('3');
  await button('Use this').click();
  await useLine();
  const section = page.locator('.log-fit');
  await section.getByRole('cell', { name: 'mill', exact: true }).first().waitFor();
  const before = await section.locator('.lead').innerText();
  await button('Pick mill').click();
  await field('Machines of mill').fill('9');
  await section
    .getByText(/does not|drift/)
    .first()
    .waitFor();
  expect(before).not.toMatch(/does not|drift/);
});

inBrowser('the page reads packed files and old code pages, and each example', async () => {
  const { page, button, field, choose, figures, shows, useLine } = await openOneFile();
  const russian =
    'Станция;Время цикла (с);CV;Буфер\nТокарная обработка;60;0;2\nФрезерная обработка;30,5;0;\n';
  await choose({ 'line.csv.gz': gzipSync(iconv.encode(russian, 'windows-1251')) });
  await useLine();
  await shows('60.00');
  expect(await field('Time of Фрезерная обработка').inputValue()).toBe('30.5 s');
  for (const example of [
    'A spreadsheet',
    'Observed times',
    'Side lines',
    'Lanes and',
    'Machines and',
    'One plan for three',
    'A bottling',
  ]) {
    await button('Open another line').click();
    await page.getByRole('button', { name: example }).click();
    // Its column of notes is not a known one.
    if (example === 'A spreadsheet') await useLine();
    await button('Keep to compare').waitFor();
    expect([await figures.getByRole('alert').count(), await overflowsSideways(page)], example).toEqual([
      0,
      false,
    ]);
  }
});

inBrowser(
  'each sheet keeps its own edits, an old answer says so, and an earlier line can be had back',
  async () => {
    const book = utils.book_new();
    for (const [name, mean] of [
      ['Line 1', 10],
      ['Line 12', 20],
    ])
      utils.book_append_sheet(
        book,
        utils.aoa_to_sheet([
          ['Station', 'Time (s)', 'CV', 'Buffer'],
          ['a', mean, 0, 1],
          ['b', 5, 0],
        ]),
        name,
      );
    const { page, choose, field, button, shows, useLine } = await openOneFile();
    await choose({ 'two.xlsx': write(book, { type: 'buffer', bookType: 'xlsx' }) });
    await useLine();
    await field('Time of a').fill('12 s');
    await shows('300.0');
    await button('Find better buffers').click();
    await button('Search').click();
    await page.getByText('Done.').waitFor();

    await button('1 Line').click();
    await page.getByText('How the file is read').click();
    await field('Role of Line 12').selectOption('The line');
    await useLine();
    await shows('180.0');
    await button('2 Buffers').click();
    await page.getByText('The line has changed since this search').waitFor();

    await button('Open another line').click();
    await button('Start from nothing').click();
    await button('Open another line').click();
    await page.getByRole('button', { name: 'two.xlsx,' }).click();
    await button('1 Line').click();
    await page.getByText('How the file is read').click();
    await field('Role of Line 1').selectOption('The line');
    await button('Back to my edited line').click();
    await shows('300.0');
  },
);

inBrowser(
  'a search in the page can be cancelled, keeps its best so far, and shows each what-if',
  async () => {
    const { page, field, button, download, useLine } = await openOneFile();
    await button('A spreadsheet of eight stations').click();
    await useLine();
    await button('Find better buffers').click();
    await field('The cheapest way to reach a target').check();
    await button('Search').click();
    await page.getByText('Give a throughput above 0').waitFor();
    await field('Share out a budget anew').check();
    await field('Budget').fill('50');
    await page.getByText('What-ifs').click();
    await button('Add a what-if').click();
    await field('What varies').fill('Drill.mean');
    await field('Values to try').fill('55 s, 120 s');
    await page.getByText('Time and method').click();
    await field('Use all of that time').selectOption('Yes');
    await field('Time limit').fill('1 h');
    await button('Search').click();
    await page.getByText('Drill.mean=2 min').waitFor();
    await page.getByText(/best use of \d+ places so far/).waitFor();
    await button('Cancel').click();
    await page.getByText('The search is cancelled.').waitFor();
    expect(readFileSync(await download('Download the report'), 'utf8')).toContain('so this is not final');
  },
);

inBrowser('a line that 0.2.0 kept in the browser opens with its edits', async () => {
  const { page, shows, field } = await openServed();
  const edits = {
    map: {},
    answers: {},
    reading: {},
    cells: {},
    set: { 'saw.mean': '40 s' },
    buffers: { 0: '5' },
  };
  const desk = {
    id: 7,
    edits,
    asked: null,
    tab: 'line',
    run: null,
    kept: [{ label: 'Layout 1', edits }],
    sheets: {},
    name: 'a.csv',
    savedAt: 7,
  };
  await page.evaluate(
    ([stored, base64]) =>
      new Promise((resolve) => {
        localStorage.setItem('desk 7', JSON.stringify(stored));
        const opening = indexedDB.open('keyval-store');
        opening.onupgradeneeded = () => opening.result.createObjectStore('keyval');
        opening.onsuccess = () => {
          const writing = opening.result.transaction('keyval', 'readwrite');
          writing.objectStore('keyval').put([{ name: 'a.csv', base64 }], 7);
          writing.oncomplete = resolve;
        };
      }),
    [desk, btoa(PAIR)],
  );
  for (let visit = 0; visit < 2; visit++) {
    await page.reload();
    await shows('90.00');
    await page.getByText('Kept: Layout 1').waitFor();
    expect(await field('Buffer after saw').inputValue()).toBe('5');
  }
});
