import { utils, write } from '@e965/xlsx';
import { expect, test } from 'vitest';
import { loadLine, loadQuestion } from '../../src/ui/workbench/load.js';
import { rowsOfStudy } from '../../src/ui/workbench/rows.js';
import { hasBrowser, newPage } from '../support/browser.js';
import { newInstallation } from '../support/servers.js';
import { draftOf, startUi } from '../support/ui.js';

const TABLE =
  'Station,Time (s),SD (s),Availability,MTTR (min),Buffer\na,50,10,90%,10,2\nb,40,10,100%,,3\nc,45,10,100%,,\n';
const ask = (asked) =>
  loadQuestion({ ...draftOf({ 'a.csv': TABLE }), asked: { fields: {}, vary: [], options: [], ...asked } });

test('a change leaves the other values of the station as they were shown', async () => {
  const { stations } = await loadLine(
    draftOf({ 'a.csv': TABLE }, { set: { 'a.mttr': '1 min', 'a.mean': '25 s' } }),
  );
  expect(stations[0]).toMatchObject({
    mean: 25,
    scv: expect.closeTo(0.04, 12),
    mtbf: expect.closeTo(5400, 6),
    mttr: 60,
  });
});

test.each([
  [{ fields: { target: '60' } }, 'target: give a unit, such as 60/h'],
  [{ fields: { horizon: '8' } }, 'horizon: give a unit'],
  [{ fields: { 'economics.margin': '3', 'economics.holding': '0.4' } }, 'holding: give a unit'],
  [{ vary: [{ key: 'a.mttr', values: '5 min, 20' }] }, 'a.mttr: give a unit, such as 20 s'],
  [{ options: [{ name: 'x', set: 'a.mean = 40', cost: '1', runningCost: '' }] }, 'a.mean: give a unit'],
  [{ fields: { cost: '1,500' } }, 'could be one number or several'],
  [{ vary: [{ key: 'a.cv', values: '0,5; 0,8' }] }, 'could be one number or several'],
])('a question that can be read in two ways is refused: %j', (asked, message) =>
  expect(ask(asked)).rejects.toThrow(message),
);

test('each cell changes its own station, whatever the names', async () => {
  const names = ['2', 'wash', 'wash', 'Products', '*', 'a.b'];
  const files = { 'a.json': { stations: names.map((name) => ({ name, mean: 1, scv: 1 })) } };
  const keys = rowsOfStudy(await loadLine(draftOf(files))).map(({ cells }) => cells.mean.key);
  const { stations } = await loadLine(
    draftOf(files, { set: Object.fromEntries(keys.map((key, i) => [key, `${10 + i}`])) }),
  );
  expect(stations.map(({ mean }) => mean)).toEqual([10, 11, 12, 13, 14, 15]);
});

test('a value that machines, stops or products override is not offered for editing', async () => {
  const stations = [
    { name: 'press', mean: 10, scv: 1, machines: [{ mean: 10 }, { mean: 20 }] },
    { name: 'mill', mean: 10, scv: 1, byProduct: { A: 8, B: 12 }, stops: [{ mtbf: 90, mttr: 5 }] },
  ];
  const files = { 'a.json': { stations, sequence: ['A', 'B'] } };
  const [press, mill, productA] = rowsOfStudy(await loadLine(draftOf(files)));
  expect(
    [press.cells.mean, mill.cells.mean, mill.cells.mttr].map(({ text, isFixed }) => isFixed && text),
  ).toEqual(['by machine', 'by product', 'by stop']);
  const edited = await loadLine(draftOf(files, { set: { [productA.cells.mean.key]: '9' } }));
  expect(edited.stations[1].byProduct).toEqual({ A: 9, B: 12 });
});

test('a buffer that the table lacks can be typed in', async () => {
  const files = { 'a.csv': TABLE.replace(',,3', ',,') };
  await expect(loadLine(draftOf(files))).rejects.toThrow('buffer');
  expect((await loadLine(draftOf(files, { buffers: { 1: '5' } }))).buffers).toEqual([2, 5]);
});

test.skipIf(!hasBrowser)(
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
    const [page, { url }] = await Promise.all([newPage(), newInstallation().then(startUi)]);
    const [field, button] = [
      (name) => page.getByLabel(name, { exact: true }),
      (name) => page.getByRole('button', { name }),
    ];
    const shows = (perHour) => page.getByRole('complementary').getByText(perHour, { exact: true }).waitFor();
    await page.goto(url);
    const buffer = write(book, { type: 'buffer', bookType: 'xlsx' });
    await page
      .getByLabel('Choose files')
      .setInputFiles({ name: 'two.xlsx', mimeType: 'application/octet-stream', buffer });
    await field('Sheet').selectOption('Line 1');
    await field('Cell B2').fill('12');
    await shows('300.0');
    await button('Find better buffers').click();
    await button('Search').click();
    await page.getByText('Done.').waitFor();

    await button('1 Line').click();
    await field('Sheet').selectOption('Line 12');
    await shows('180.0');
    await button('2 Buffers').click();
    await page.getByText('The line has changed since this search').waitFor();

    for (const example of ['A spreadsheet of eight', 'Side lines']) {
      await button('Open another line').click();
      await button(example).click();
    }
    await button('Open another line').click();
    await button('two.xlsx,').click();
    await button('1 Line').click();
    await page.getByText('How the file is read').click();
    await field('Sheet').selectOption('Line 1');
    await shows('300.0');
  },
);
