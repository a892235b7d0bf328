import { expect, test } from 'vitest';
import { meaningIn } from '../../src/importer/mapping/wildcards.js';
import { inspect } from '../../src/index.js';
import { run } from '../support/command.js';
import { newFile } from '../support/files.js';
import { expectRefusal, read, readRows } from '../support/reading.js';

const means = ({ stations }) => Object.fromEntries(stations.map(({ name, mean }) => [name, mean]));
const TWICE = ['station,mean', 'saw,10', 'saw,20', 'mill,30', 'mill,50'];

test.each([
  ['Start*', 'start heating', 'start'],
  ['*completed', 'Mixing Completed', 'start'],
  ['a*b*c', 'aXbXc', 'start'],
  ['ab*bc', 'abc', undefined],
  ['a.c', 'abc', undefined],
  ['2', '2.0', 'start'],
])('the key %s, for %s, gives %s', (key, text, meaning) => {
  expect(meaningIn({ [key]: 'start' }, text)).toBe(meaning);
});

test('of several keys that fit, the most exact one counts', () => {
  const meanings = { '*': 'any', 'cart*': 'carts', 'cart 2': 'one' };
  expect(['saw', 'Cart 1', 'Cart 2'].map((name) => meaningIn(meanings, name))).toEqual([
    'any',
    'carts',
    'one',
  ]);
});

test('the rows of a station add up, are averaged, or are its samples', async () => {
  expect(means(await readRows(TWICE, { combine: 'sum' }))).toEqual({ saw: 30, mill: 80 });
  expect(means(await readRows(TWICE, { combine: 'mean' }))).toEqual({ saw: 15, mill: 40 });
  expect((await readRows(TWICE, { combine: 'samples' })).stations[1].samples).toEqual([30, 50]);
});

test('the tasks of each product add up apart', async () => {
  const rows = ['station,product,mean', 'saw,A,1', 'saw,A,2', 'saw,B,5', 'mill,A,4', 'mill,B,3', 'mill,B,3'];
  const { stations } = await readRows(rows, { as: 'stations', combine: 'sum', set: { sequence: 'A,B' } });
  expect(stations.map(({ byProduct }) => byProduct)).toEqual([
    { A: 3, B: 5 },
    { A: 4, B: 6 },
  ]);
});

test('names are changed or left out, and two that become one need a rule', async () => {
  const rows = ['machine,mean', 'Lathe 1,60', 'Lathe 2,60', 'cart 7,fast', 'Pack,20'];
  const rename = { 'lathe*': 'Turn', 'cart*': 'ignore' };
  await expectRefusal(
    readRows(rows, { rename }),
    /several names mean "Turn".*--combine sum.*--map machine=machine/s,
  );
  expect(means(await readRows(rows, { rename, combine: 'sum' }))).toEqual({ Turn: 120, Pack: 20 });
  const { stations } = await readRows(rows, { rename, map: { machine: 'machine' } });
  expect(stations).toMatchObject([{ name: 'Turn', mean: 60, machines: 2 }, { name: 'Pack' }]);
});

test('cells without a header are read by their letters', async () => {
  await expectRefusal(readRows(['saw,50', 'mill,52']), /--map B=mean/);
  expect(means(await readRows(['saw,50', 'mill,52'], { map: { B: 'mean' } }))).toEqual({ saw: 50, mill: 52 });
});

test('a fault in a range is named by its cell in the sheet, and a row right under the range by its number', async () => {
  const rows = ['x', ',station,mean', ',saw,50', ',mill,52', ',pack,-1'];
  await expectRefusal(readRows(rows, { range: 'B2:C' }), /cell C5: mean/);
  expect((await readRows(rows, { range: 'B2:C4' })).notices).toContain(
    'row 5 ("pack") lies right under the range',
  );
});

test.each([
  [{ range: 'A3' }, /--range: .*cells such as A3:G20/],
  [{ range: 'F1:G9' }, /--range: the cells F1:G9 are empty/],
  [{ range: 'A2:B5', header: 1 }, /--header: row 1 is empty, or lies outside the range/],
  [{ combine: 'max' }, /--combine: .*one of sum, mean, samples/],
])('%j is refused', (flags, message) => expectRefusal(readRows(TWICE, flags), message));

test.each([
  [
    'with no gap between them',
    ['Station,CT,Station,CT', 'a,1,c,3', 'b,2,d,4'],
    { map: { D: 'mean' } },
    'C1:D3',
  ],
  ['with the same stations', ['Station,CT', 'a,1', 'b,2', '', 'Station,CT', 'a,3', 'b,4'], {}, 'A5:B7'],
  ['in another language', ['Yer,Süre,,Yer,Süre', 'a,1,,c,3', 'b,2,,d,4'], { map: { E: 'mean' } }, 'D1:E3'],
  ['under other headers', ['Station,CT', 'a,1', 'b,2', '', 'Shift,Hours', 'early,8', 'late,7'], {}, 'A1:B3'],
  ['of which one has figures of the line', ['Station,CT', 'a,1', 'b,2', '', 'Demand,25'], {}, 'A1:B3'],
  ['of which one follows the total', ['Station,CT', 'a,1', 'b,2', 'Total,3', '', 'Days,5'], {}, 'A1:B4'],
  ['under a title only', ['Station,CT', 'a,1', 'b,2', 'New line', 'Station,CT', 'c,3', 'd,4'], {}, 'A5:B7'],
])('two tables %s are asked about', (_, rows, flags, range) =>
  expectRefusal(readRows(rows, flags), new RegExp(`holds 2 tables.*--range ${range}`, 's')),
);

test.each([
  [
    'totals and notes',
    ['Station,CT (s),Notes', 'saw,50,old', 'Subtotal,50,', 'mill,52,', 'Total,102,', '', 'Source: a study'],
  ],
  ['rows for buffers', ['Station,mean,buffer', 'saw,50,', 'Conveyor 1,,4', 'mill,52,']],
  ['links to the ends', ['Station,mean,next', 'pack,5,Shipping', 'saw,4,pack']],
  ['stations that run across', ['Station,saw,mill,Total', 'CT (min),1,2,3']],
  ['tasks in any order', ['Task,Station,Time (s)', 'a,S2,5', 'b,S1,6', 'c,S2,7']],
  ['a shortest time', ['Station,CT min,CT mode,CT max', 'saw,1,2,4', 'mill,2,3,5']],
  [
    'a time study',
    ['Cycle,Saw (s),Mill (s)', '1,50,61', '2,52,58', '3,49,60', 'Average,50.3,59.7', 'Rating,110%,90%'],
  ],
  ['names that would end a comment', ['Station,mean', '"saw\nbuffers: [9]",4', '"a\u2028b: 1",5']],
])('the study that inspect prints for %s gives the same line', async (_, rows) => {
  const flags = { set: { '*.cv': 0 } };
  const { stdout } = await run(['inspect', newFile('line.csv', rows.join('\n'))]);
  const again = await read('line.yaml', stdout, flags);
  const { stations, buffers } = await readRows(rows);
  expect([again.stations, again.buffers, again.doubts]).toEqual([stations, buffers, []]);
});

test.each([
  [['Station,Time (s),Code', '1,30,VA', '1,22,NVA', '2,41,VA', '2,29,NVA'], /--combine sum/],
  [['Station,Time (s)', '1,30', '1,12', '1,3', '2,41', '2,9', '2,7'], /far apart.*--combine sum/s],
  [['Workstation,Element,Begin,End', 'W1,a,0,10', 'W1,b,10,25', 'W2,c,0,14', 'W2,d,14,30'], /--as tasks/],
  [['Rig,Gain', ...[3, 1, 4, 1, 5, 9, 2, 6].map((rig) => `${rig},${rig % 4}.5`)], /"Rig" looks like a code/],
])('%j is asked about', (rows, message) => expectRefusal(readRows(rows), message));

test('a station that a list leaves out is named', async () => {
  const { notices } = await readRows(TWICE, { combine: 'sum', stations: ['mill'] });
  expect(notices).toContain('left out "saw"');
});

test('an inspection accounts for every row and column', async () => {
  const rows = [
    'Plant 2',
    'Station,Line,CT (min),Notes',
    'saw,A,1,old',
    'cart,A,9,',
    'mill,A,2,',
    'saw,B,3,',
  ];
  const found = await inspect(newFile('line.csv', rows.join('\n')), {
    where: { Line: 'A' },
    rename: { cart: 'ignore' },
  });
  expect(found.mapping).toMatchObject({
    header: 2,
    as: 'stations',
    map: { Station: 'name', 'CT (min)': 'mean (min)', Notes: 'ignore' },
  });
  expect(found.stations).toMatchObject([
    { name: 'saw', rows: 1, mean: 60 },
    { name: 'mill', rows: 1, mean: 120 },
  ]);
  expect(found.leftOut.map(({ what }) => what)).toEqual([
    'row 1',
    '1 row',
    '1 row of "cart"',
    'column B ("Line"), column D ("Notes")',
  ]);
});

test('inspect shows a file that cannot be read yet, and does not offer times for it', async () => {
  const { status, stdout } = await run(['inspect', newFile('a.csv', 'Kod,Adet\nx,4\ny,7\n')]);
  expect(status).toBe(0);
  expect(stdout).toMatch(/Kod: ignore.*# 2 +x +4.*Open questions:.*no header names a mean/s);
  expect(stdout).not.toContain('--as times');
});

test('the help groups the flags for reading a file', async () => {
  expect((await run(['optimize', '--help'])).stdout).toMatch(
    /Which cells of a file to read:\n +--sheet.*\n +--range/,
  );
});
