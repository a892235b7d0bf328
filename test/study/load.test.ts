import { expect, test } from 'vitest';
import { loadStudy } from '../../src/study/load.js';
import { newFile } from '../support/files.js';
import { read } from '../support/reading.js';

const YAML = `
stations:
  - { name: saw, mean: 5, scv: 1 }
  - { name: mill, mean: 4, cv: 2 }
buffers: [1]
search: { budget: 4..6, max: 9 }
`;

test('YAML and JSON give the same study', async () => {
  const stations = [
    { name: 'saw', mean: 5, scv: 1 },
    { name: 'mill', mean: 4, scv: 4 },
  ];
  const fromJson = await loadStudy(
    newFile('line.json', { stations, buffers: [1], search: { budget: '4..6', max: [9] } }),
  );
  expect(await loadStudy(newFile('line.yaml', YAML))).toEqual({
    ...fromJson,
    given: [{ fields: [] }, { fields: ['cv'] }],
  });
  expect(fromJson).toMatchObject({
    name: 'line',
    stations,
    search: { budget: { from: 4, to: 6 }, min: [0], max: [9] },
  });
});

test('JSON may have a code fence, comments and quoted numbers', async () => {
  const text =
    '```json\n// exported\n{"stations": [{"mean": "5", "scv": 1}, {"mean": 4, "scv": "0.5"}], "buffers": ["2"]}\n```\n';
  expect(await read('a.json', text)).toMatchObject({ stations: [{ mean: 5 }, { scv: 0.5 }], buffers: [2] });
});

test('a flag overrides the file', async () => {
  const study = await loadStudy(newFile('line.yaml', YAML), { budget: 3, buffers: [7] });
  expect(study).toMatchObject({ buffers: [7], search: { budget: { from: 3, to: 3 }, max: [9] } });
});

test('an error names the file, the station, the field, the value and what is allowed', async () => {
  const file = newFile('line.yaml', YAML.replace('cv: 2', 'cv: -2'));
  await expect(loadStudy(file)).rejects.toThrow(
    `${file}: station 2 ("mill"): cv must be a number of 0 or more; got -2`,
  );
});

test.each([
  ['cv: 2', 'cv: 2, mtfb: 9', /station 2 \("mill"\): unknown key "mtfb"; did you mean "mtbf"\?/],
  ['stations', 'statoins', /unknown key "statoins"; did you mean "stations"\?/],
  ['budget', 'budgit', /search: unknown key "budgit"; did you mean "budget"\?/],
  ['4..6', '6..4', /rising range/],
  ['max: 9', 'max: [9, 9]', /max must be one number, or a list of 1/],
  ['[1]', '[1', /line \d/],
  ['mean: 4', 'mean: 4,5', /"5" stands alone; in YAML, write decimals with a point/],
  ['mean: 4', 'mean: 4, mean: 5', /line 4.*duplicate/],
  ['mean: 4', 'mean: 4, Cycle Time: 5', /"mean" and "Cycle Time" both give the mean/],
  ['mean: 4', 'mean: 4s', /"mill"\) has a unit and mean of station 1 \("saw"\) has none/],
  ['budget: 4..6', 'target: 60/h', /--time-unit/],
  ['buffers: [1]', 'budget: 3', /belongs under "search"/],
  ['buffers: [1]', 'vary:\n  *.scv: [1]', /needs quotes/],
  ['buffers: [1]', 'vary: { mil.mean: [1] }', /did you mean "mill"/],
])('refuses %s written as %s', async (right, wrong, message) => {
  await expect(loadStudy(newFile('line.yaml', YAML.replace(right, wrong)))).rejects.toThrow(message);
});

test('keys may have any case and spacing, synonyms and units', async () => {
  const study = await read(
    'a.yaml',
    `Time Unit: min
Stations:
  saw: &usual { Cycle Time: 1:05, Std Dev: 13 s, Distribution: Log-Normal, buffer: 4 }
  mill: { <<: *usual, mttr_sec: 90, Availability: 75%, buffer: 2 }
  wash: { rate: 0.5, SCV: 1, MTTF: 60, MTTR (h): 0.1, buffer before: }
buffers:
Search: { TARGET: 20 parts per hour, time_limit: 1h 30min, Fits: Two Moment, precision: 0.5% }
vary: { saw.cycle time: [50s, 1] }`,
  );
  expect(study).toMatchObject({
    timeUnit: 'seconds',
    stations: [
      { name: 'saw', mean: 65, scv: expect.closeTo(0.04, 12), distribution: 'lognormal' },
      { name: 'mill', mean: 65, mtbf: 270, mttr: 90 },
      { name: 'wash', mean: expect.closeTo(120, 9), mtbf: 3600, mttr: 360 },
    ],
    buffers: [4, 2],
    search: {
      target: expect.closeTo(1 / 180, 15),
      timeLimit: 5400,
      fits: ['two-moment'],
      options: { precision: 0.005 },
    },
    vary: [{ label: 'saw.mean', values: [50, 60] }],
  });
});

const GENERAL = `pallets: 14
products: { A: 60%, B: 0.4 }
stations:
  - { name: cast, mean: 50s, cv: 0.1, Yield: 97%, transit: 1 min, byProduct: { B: 1:02 } }
  - name: mill
    mean: 150s
    scv: 0
    machines: [{}, { Cycle Time (min): 3, stops: [] }]
    feeds: join
    stops:
      jam: { mtbf: 40min, samples: [1min, 2min], clock: elapsed }
      tools: { every parts: 200, mttr: 6min }
  - { name: cover, distribution: Triangular, low: 35s, mode: 42s, high: 70s }
  - { name: join, mean: 48s, cv: 0.3, rework: 5%, batch: 2, setup: 0.5 min }`;

test('every field of a general line is read, with its units', async () => {
  expect(await read('a.yaml', GENERAL)).toMatchObject({
    pallets: 14,
    products: { A: 0.6, B: 0.4 },
    stations: [
      { scrap: 0.03, transit: 60, byProduct: { B: 62 } },
      {
        feeds: 'join',
        machines: [{}, { mean: 180, stops: [] }],
        stops: [
          { name: 'jam', mtbf: 2400, samples: [60, 120], clock: 'elapsed' },
          { name: 'tools', everyParts: 200, mttr: 360 },
        ],
      },
      { distribution: 'triangular', low: 35, mode: 42, high: 70, mean: 49 },
      { rework: 0.05, batch: 2, setup: 30 },
    ],
  });
});

test.each([
  ['mttr: 6min', 'mttr: 6', /mttr of stop 2 \("tools"\) of station 2 \("mill"\) has none/],
  ['B: 1:02', 'B: 62', /byProduct of station 1 \("cast"\) has none/],
  ['stops: []', 'stpos: []', /entry 2 of machines: unknown key "stpos"; did you mean "stops"/],
  ['clock: elapsed', 'clock: wall', /clock of entry 1 of stops must be one of working, elapsed/],
  ['rework: 5%', 'rework: 5', /rework must be a chance below 100%, such as 3%/],
  ['rework: 5%', 'pallets: 5', /belongs to the whole line/],
  ['feeds: join', 'feeds: joint', /a\.yaml: station 2 \("mill"\): feeds names "joint"/],
])('refuses a general line with %s written as %s', async (right, wrong, message) => {
  await expect(read('a.yaml', GENERAL.replace(right, wrong))).rejects.toThrow(message);
});
