import { expect, test } from 'vitest';
import { checkLine } from '../../src/solver/model/check-line.js';
import { loadStudy } from '../../src/study/load.js';
import { budgetsOf } from '../../src/study/problems.js';
import { scenariosOf } from '../../src/study/scenarios.js';
import { studyYaml } from '../../src/study/write.js';
import { run } from '../support/command.js';
import { newFile, newFolder } from '../support/files.js';
import { expectRefusal, read, readRows } from '../support/reading.js';

const STATIONS = `stations:
  - { name: wash, rate: 42000/h, cv: 0, mtbf: 30min, mttr: 90s }
  - { name: fill, rate: 18000/h, machines: 2, cv: 0, scrap: 1%, mtbf: 30min, mttr: 1min }
  - { name: pack, rate: 1800/h, perPack: 24, cv: 0, mtbf: 15min, mttr: 1min }
`;
const study = (rest, flags) => read('line.yaml', STATIONS + rest, flags);

test("seconds are those of the slowest station's speed, wherever a size may stand", async () => {
  const found = await study(
    'buffers: [90s, 2 min]\nsearch: { budget: 5min, min: 10s, max: [3min, 2500], section: 5s }',
  );
  expect(found).toMatchObject({
    buffers: [900, 1200],
    sizeUnit: { name: 's', places: [10, 10] },
    search: { budget: { from: 3000, to: 3000 }, min: [100, 100], max: [1800, 2500], section: [50, 50] },
  });
  const flagged = await study('buffers: [1, 2]', { set: { 'fill.buffer': '1:30' }, add: '20..40s' });
  expect(flagged).toMatchObject({ buffers: [1, 900], search: { add: { from: 200, to: 400 } } });
});

test('metres go by perMetre, and where that differs a budget in metres counts each place by its length', async () => {
  expect(await study('perMetre: 80\nbuffers: [12m, 7.5 m]', { budget: '30m' })).toMatchObject({
    buffers: [960, 600],
    search: { budget: { from: 2400 }, cost: null },
  });
  expect(
    await study('buffers: [12m, 5m]', { budget: '30m', set: { 'wash.perMetre': 50, 'fill.perMetre': 200 } }),
  ).toMatchObject({
    buffers: [600, 1000],
    search: { budget: { from: 30 }, cost: [1 / 50, 1 / 200] },
  });
});

test("a table's header gives the unit, in which m is a metre", async () => {
  const rows = (header) => [`station,rate (1/h),${header},per metre`, 'a,3600,12,40', 'b,7200,,'];
  expect((await readRows(rows('buffer (m)'))).buffers).toEqual([480]);
  expect((await readRows(rows('buffer (s)'))).buffers).toEqual([12]);
  expect((await readRows(rows('buffer'))).sizeUnit).toBeUndefined();
});

test.each([
  ['buffers: [12m, 5]', /after wash has no perMetre.*write min for minutes/],
  ['buffers: [12 kg, 5]', /a size such as 90s or 12m/],
  ['buffers: [9h, 5]', /buffers of "9h", in places, must be a whole number from 0 to 100000/],
  ['perMetre: 80\nsearch: { budget: 10m..90s }', /in one unit/],
  ['perMetre: 80\nsearch: { budget: 10m, cost: 5 }', /an amount of money/],
  ['perMetre: [80]\nbuffers: [1, 2]', /perMetre must be one number, or a list of 2/],
])('%j is refused', (rest, message) => expectRefusal(study(rest), message));

test('seconds need times with a unit', () =>
  expectRefusal(
    read('a.yaml', 'stations: [{ mean: 1, cv: 0 }, { mean: 1, cv: 0 }]\nbuffers: [9s]'),
    /have no unit/,
  ));

test('a range on a fast line takes a few steps', async () => {
  expect(budgetsOf(await study('', { budget: '1000..4000' }))).toEqual([
    1000, 1500, 2000, 2500, 3000, 3500, 4000,
  ]);
});

test("a pack's time is shared among its parts with its variance kept, and what-ifs are in packs too", async () => {
  const found = await study('vary: { pack.rate: [1500/h] }', { set: { 'pack.cv': 0.1 } });
  const { mean, scv } = checkLine(found).stations[2].work;
  expect(24 * mean).toBeCloseTo(2, 12);
  expect(24 * scv * mean ** 2).toBeCloseTo((0.1 * 2) ** 2, 12);
  expect(scenariosOf(found)[0].line.stations[2].work.mean).toBeCloseTo(0.1, 12);
  await expectRefusal(study('', { set: { 'pack.batch': 6 } }), /batch and perPack/);
});

test('times between failures may be observed, a what-if scales them, and the study is written whole', async () => {
  const folder = newFolder();
  newFile('gaps.csv', 'gap (min)\n10\n20\n60', folder);
  const text = `${STATIONS}  - { name: wrap, mean: 0.05s, cv: 0, stops: [{ between: { samples: gaps.csv }, mttr: 1min }] }
perMetre: 120
buffers: [10m, 1001, 3.3m]
vary: { wrap.mtbf: [1h] }`;
  const found = await read('line.yaml', text, {}, folder);
  expect(found.stations[3].stops).toEqual([
    { mtbf: 1800, mttr: 60, between: { samples: [600, 1200, 3600] } },
  ]);
  expect(scenariosOf(found)[0].line.stations[3].machines[0].stops[0].timeBetween.samples).toEqual([
    1200, 2400, 7200,
  ]);
  const { stations, buffers, sizeUnit } = found;
  expect(await loadStudy(newFile('again.yaml', studyYaml(found, [])))).toMatchObject({
    stations,
    buffers,
    sizeUnit,
  });
});

test('the command takes sizes with units, and shows them with the speeds', async () => {
  const { stdout } = await run(['evaluate', newFile('line.yaml', STATIONS), '--buffers', '90 s, 2min']);
  expect(stdout).toMatch(/90 s \(900\)\n.*120 s \(1200\)\n/);
  expect(stdout).toMatch(/Efficiency {2}\d\d\.\d% of the speed of fill/);
  expect(stdout).toMatch(/\nfill +36000 +100% +█{25}\npack +43200 +121% +█{24}/);
});
