import { expect, test } from 'vitest';
import { parseLabel } from '../../src/importer/detect/labels.js';
import { expectRefusal, read, readRows } from '../support/reading.js';

const withColumn = (header, first, second, flags) =>
  readRows([`Station,Cycle time (s),${header}`, `saw,50,${first}`, `mill,70,${second}`], flags);

test.each([
  ['Base Cycle Time', 'duration'],
  ['work_content_sec', 'duration'],
  ['IdealCycleTime_s', 'duration'],
  ['Avg. processing time [min]', 'mean'],
  ['Std Dev of Cycle Time', 'sd'],
  ['# of Machines', 'machines'],
  ['No. of machines', 'machines'],
  ['Scrap_Rate_%', 'scrap'],
  ['C/O (min)', 'setup'],
  ['C/T', 'duration'],
  ['Tiempo de ciclo (seg)', 'duration'],
  ['Время цикла, с', 'duration'],
  ['Rüstzeit [min]', 'setup'],
  ['Supplier', null],
])('the header %j means %s', (header, field) => expect(parseLabel(header).field).toBe(field));

test.each([
  ['No. of machines', 1, 3, { machines: 3 }],
  ['Scrap %', 1, 2.5, { scrap: 0.025 }],
  ['Yield', '99%', '96%', { scrap: 0.04 }],
  ['Yield', 99, 96, { scrap: 0.04 }],
  ['Rework rate', 0, 0.1, { rework: 0.1 }],
  ['Parts per cycle', 1, 4, { batch: 4 }],
  ['Cavities', 1, 4, { batch: 4 }],
])('%s is used', async (header, first, second, wanted) => {
  expect((await withColumn(header, first, second)).stations[1]).toMatchObject({ mean: 70, ...wanted });
});

test.each([
  ['Capacity', 1, 2, 'machines', { machines: 2 }],
  ['Capacity', 1, 2, 'batch', { batch: 2 }],
  ['Operators', 1, 3, 'machines', { machines: 3 }],
  ['OEE', '80%', '70%', 'performance', { mean: 100 }],
  ['Load time (s)', 5, 10, 'plus', { mean: 80 }],
  ['Allowance', '10%', '10%', 'allowance', { mean: 77 }],
  ['Zorp', 2, 5, 'batch', { batch: 5 }],
  ['std (s)', 55, 77, 'sd', { scv: expect.closeTo(1.21, 9) }],
])(
  '%s stops the command, and the flag that it offers settles it',
  async (header, first, second, field, wanted) => {
    await expectRefusal(withColumn(header, first, second), new RegExp(`--map '?.*=${field}\\b`));
    expect((await withColumn(header, first, second, { map: { [header]: field } })).stations[1]).toMatchObject(
      wanted,
    );
    expect((await withColumn(header, first, second, { map: { [header]: 'ignore' } })).stations[1]).toEqual({
      name: 'mill',
      mean: 70,
      scv: 0,
    });
  },
);

test.each([
  ['Notes', 'old', 'new'],
  ['Asset no', 40_113, 52_907],
  ['Supplier', 'Acme', 'Zenith'],
  ['Power (kW)', 7.5, 22],
  ['Installed', 2009, 2017],
  ['Operators', 1, 1],
])('%s is ignored, and named', async (header, first, second) => {
  const { stations, notices } = await withColumn(header, first, second);
  expect(stations[1]).toEqual({ name: 'mill', mean: 70, scv: 0 });
  expect(notices).toContain(`ignored column: "${header}"`);
});

test('of two columns that could be the time, the user chooses', async () => {
  await expectRefusal(withColumn('Machine time (s)', 40, 60), /both give the mean/);
  const { stations } = await withColumn('Machine time (s)', 40, 60, { map: { 'Machine time (s)': 'mean' } });
  expect(stations.map(({ mean }) => mean)).toEqual([40, 60]);
});

test('a map that names no column is refused', () =>
  expectRefusal(withColumn('Capacity', 1, 2, { map: { Capacty: 'machines' } }), /Capacty/));

test('a sequence column orders the rows, and a next station makes a branch', async () => {
  const ordered = await readRows(['Seq,Station,CT', '30,pack,3', '10,saw,1', '20,mill,2']);
  expect(ordered.stations.map(({ name }) => name)).toEqual(['saw', 'mill', 'pack']);
  const branched = await readRows([
    'Station,CT,Next station,Transit',
    'join,3,END,',
    'cast,1,join,4',
    'wind,2,join,',
  ]);
  expect(branched.stations).toMatchObject([
    { name: 'cast', feeds: 'join', transit: 4 },
    { feeds: 'join' },
    { name: 'join' },
  ]);
});

test('three points are a triangular time', async () => {
  const { stations } = await read(
    'a.csv',
    'Step,Optimistic (min),Most likely (min),Pessimistic (min)\nsaw,1,2,6\nmill,2,3,4',
  );
  expect(stations[0]).toMatchObject({ distribution: 'triangular', low: 60, mode: 120, high: 360, mean: 180 });
});

test('a changeover needs to know how often it happens', async () => {
  await expectRefusal(withColumn('Changeover (min)', 0, 10), /how often/);
  const { stations } = await withColumn('Changeover (min)', 0, 10, { set: { '*.everyParts': 200 } });
  expect(stations.map(({ stops }) => stops)).toEqual([
    undefined,
    [{ name: 'changeover', everyParts: 200, mttr: 600 }],
  ]);
});

test.each([
  ['columns', ['Station,CT A (s),CT B (s)', 'saw,50,60', 'mill,70,90']],
  ['rows', ['Station,Product,CT (s)', 'saw,A,50', 'saw,B,60', 'mill,A,70', 'mill,B,90']],
])('times for each product, in %s, need the mix', async (_, rows) => {
  await expectRefusal(readRows(rows), /products is missing/);
  const { stations, products } = await readRows(rows, { set: { 'products.A': '75%', 'products.B': '25%' } });
  expect([stations[1].byProduct, products]).toEqual([
    { A: 70, B: 90 },
    { A: 0.75, B: 0.25 },
  ]);
});

test('rows of machines are grouped by their step, and none takes the spread of another', async () => {
  const rows = [
    'Step,Machine,CT,CV',
    'saw,S1,5,0.1',
    'mill,M1,12,0.5',
    'mill,M2,15,',
    'wash,W1,9,0.2',
    'wash,W2,9,0.2',
  ];
  await expectRefusal(read('a.csv', rows.join('\n')), /mill.*scv is missing/);
  expect((await readRows(rows, { set: { '*.cv': 0.3 } })).stations).toMatchObject([
    { name: 'saw', mean: 5 },
    { name: 'mill', scv: 0.09, machines: [{ mean: 12, cv: 0.5 }, { mean: 15 }] },
    { name: 'wash', mean: 9, machines: 2 },
  ]);
});

test('the tasks of a station add up, and so do their variances', async () => {
  const { stations } = await readRows(['Station,Task,Time,SD', '1,pick,10,3', '1,screw,15,4', '2,pack,20,2']);
  expect(stations).toMatchObject([{ mean: 25, scv: expect.closeTo(25 / 625, 12) }, { mean: 20 }]);
});

test.each([
  [
    ['saw,50,1', 'Count,30,0.5', 'pack,40,1'],
    ['saw', 'Count', 'pack'],
  ],
  [
    ['saw,50,1', 'pack,40,1', 'Count,30,0.5'],
    ['saw', 'pack', 'Count'],
  ],
  [
    ['saw,50,1', 'pack,40,1', 'Count,2,2'],
    ['saw', 'pack'],
  ],
])('Count is a station unless it counts: %j', async (rows, names) => {
  expect((await readRows(['name,mean,scv', ...rows])).stations.map(({ name }) => name)).toEqual(names);
});

test.each([
  ['cycle_time_s', { kind: 'time', factor: 1 }],
  ['SMV', { kind: 'time', factor: 60 }],
  ['units_per_machine_minute', { kind: 'rate', factor: 1 / 60 }],
  ['time_per_machine_min', { kind: 'time', factor: 60 }],
])('the unit of %s', (header, unit) => expect(parseLabel(header).unit).toEqual(unit));

test.each(['station', 'stage', 'Zorp'])(
  'columns are not taken for stations where %s names the rows',
  (header) => {
    const rows = Array.from(
      { length: 9 },
      (_, i) => `cell ${'abcdefghi'[i]},${i + 1},${50 + (i % 4)},${70 - (i % 3)}`,
    );
    return expectRefusal(readRows([`${header},index,ct_2layer_s,ct_4layer_s`, ...rows]), /--map/);
  },
);

test('a list of operations is no log, though its types of machine come back', () => {
  const rows = ['collar,0.4,SNLS', 'trim,0.3,MANUAL', 'top,0.5,SNLS', 'mark,0.2,MANUAL', 'hem,0.8,SNLS'];
  return expectRefusal(
    readRows(['description,sam,machine_type', ...rows]),
    /several rows have the same "machine_type"/,
  );
});

test.each([
  ['CV', 20, 15, /column "CV" may hold percentages/],
  ['Scrap', 0.5, '2%', /column "Scrap" may hold percentages/],
  ['Downtime', '10 min/h', '30 min/shift', /column "Downtime" could change the answer/],
  ['Qty', '2x', '1x', /column "Qty" could change the answer/],
  ['Operators', '2-3', '~1', /column "Operators" could change the answer/],
  ['Scrap', '2 in a hundred', '1 in a hundred', /cell C2: scrap must be/],
])('%s with %s and %s is not passed over or guessed', (header, first, second, message) =>
  expectRefusal(withColumn(header, first, second), message),
);

test.each([
  ['CV', 20, 15, { CV: 'cv %' }, { scv: expect.closeTo(0.0225, 12) }],
  ['CV', 20, 15, { CV: 'cv' }, { scv: 225 }],
  ['Qty', '1x', '2x', { Qty: 'machines' }, { machines: 2 }],
  ['Machines', '1x', '2 ×', undefined, { machines: 2 }],
  ['Parts per cycle', '1 pcs', '5 pcs', undefined, { batch: 5 }],
])('%s with %s and %s is used, given %j', async (header, first, second, map, wanted) => {
  expect((await withColumn(header, first, second, { map })).stations[1]).toMatchObject(wanted);
});

test('a bare CV that looks like a percentage gets a notice', async () => {
  const { notices } = await withColumn('CV', 0.2, 20);
  expect(notices).toMatch(/"mill".* has a cv of 20, which is 2000%/);
});

test('a start and an end do not make a log of a table that names each station once', async () => {
  const rows = ['1,08:00,08:20,0:19:00', '2,08:20,08:50,0:31:00', '3,08:50,09:05,0:14:00'];
  const table = ['Poste,Heure début,Heure fin,Zorp', ...rows];
  await expectRefusal(readRows(table), /--map Zorp=mean/);
  for (const [Zorp, means] of [
    ['mean', [1140, 1860, 840]],
    ['ignore', [1200, 1800, 900]],
  ])
    expect((await readRows(table, { map: { Zorp } })).stations.map(({ mean }) => mean)).toEqual(means);
});

test('a takt does not silently displace the end less the start', async () => {
  const rows = ['Station,Start,End,Takt', 'saw,0,37,60', 'mill,100,161,60'];
  await expectRefusal(readRows(rows), /"Takt" may be the time for a part, and so may the end less the start/);
  expect((await readRows(rows, { map: { Takt: 'ignore' } })).stations.map(({ mean }) => mean)).toEqual([
    37, 61,
  ]);
});

test('the suggested command names each open column, and numbered ones may be readings', async () => {
  const rows = ['Station,Zorp 1 s,Zorp 2 s,Zorp 3 s,Operators', 'saw,8,10,12,2', 'mill,10,20,30,3'];
  const { flags, message } = await readRows(rows).catch((error) => error);
  const keys = ['Zorp 1 s', 'Zorp 2 s', 'Zorp 3 s', 'Operators'];
  expect(flags).toEqual(keys.flatMap((key) => ['--map', `${key}=FIELD`]));
  expect(message).toMatch(/"Zorp 3 s" \(observation, .*"Operators" \(machines, /);
  const map = Object.fromEntries(keys.map((key) => [key, key === 'Operators' ? 'machines' : 'observation']));
  expect((await readRows(rows, { map })).stations[1]).toMatchObject({ mean: 20, machines: 3 });
});
