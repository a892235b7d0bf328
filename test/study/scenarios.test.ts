import { expect, test } from 'vitest';
import { loadStudy } from '../../src/study/load.js';
import { scenariosOf } from '../../src/study/scenarios.js';
import { expectRefusal } from '../support/reading.js';

const stations = ['saw', 'mill'].map((name) => ({ name, mean: 1, scv: 1 }));

test('a named station wins over *, however each states the value', async () => {
  const vary = { 'mill.cv': [2], '*.scv': [0.5], '*.mean': [3], 'saw.rate': [0.25] };
  const [{ line }] = scenariosOf(await loadStudy({ stations, vary }));
  expect(line.stations.map(({ work }) => work)).toMatchObject([
    { mean: 4, scv: 0.5 },
    { mean: 3, scv: 4 },
  ]);
});

test('repair times cannot be varied on a line that never breaks down', () =>
  expectRefusal(loadStudy({ stations, vary: { '*.mttr': [5, 50] } }), /no station breaks down/));

const PLANT = {
  pallets: 9,
  stations: [
    { name: 'feed', arrivals: true, mean: 2, scv: 1 },
    {
      name: 'mill',
      mean: 3,
      scv: 1,
      machines: [{}, { mean: 6 }],
      stops: [
        { name: 'jam', mtbf: 50, mttr: 2, cv: 0.5 },
        { everyParts: 9, mttr: 4 },
      ],
    },
    { name: 'pack', distribution: 'triangular', low: 1, mode: 2, high: 6, scrap: 0.1 },
  ],
};
const varied = async (vary) => scenariosOf(await loadStudy({ ...PLANT, vary }));

test('pallets and machines are crossed like any other what-if', async () => {
  const scenarios = await varied({ pallets: [4, '5'], 'mill.machines': [1, 4] });
  expect(
    scenarios.map(({ label, line }) => [
      label,
      line.loops[0].count,
      line.stations[1].machines.map(({ count }) => count),
    ]),
  ).toEqual([
    ['pallets=4, mill.machines=1', 4, [1]],
    ['pallets=4, mill.machines=4', 4, [3, 1]],
    ['pallets=5, mill.machines=1', 5, [1]],
    ['pallets=5, mill.machines=4', 5, [3, 1]],
  ]);
});

test('a what-if reaches a stop, keeps a shape, and passes over stations that cannot have it', async () => {
  const vary = {
    '*.mttr': [8],
    'mill.everyParts': [20],
    'mill.jam.mtbf': [70],
    'pack.mean': [6],
    'pack.yield': ['95%'],
    '*.rework': [0.1],
    '*.transit': [1],
  };
  const [{ line }] = await varied(vary);
  expect(line.stations).toMatchObject([
    { rework: 0, transit: 1 },
    {
      rework: 0.1,
      machines: [
        {
          stops: [
            { every: 70, length: { mean: 8, scv: 0.25 } },
            { every: 20, length: { mean: 4 } },
          ],
        },
        { slowness: 2 },
      ],
    },
    { scrap: 0.05, transit: 0, work: { low: 2, mode: 4, high: 12 }, machines: [{ stops: [] }] },
  ]);
});

test.each([
  [{ 'mill.spindle.mttr': [1] }, /"mill" has no stop named "spindle"/],
  [{ 'pack.everyParts': [5] }, /"pack" has no counted stop/],
  [{ 'pack.batch': [10] }, /vary: pack.batch=10: the line locks up/],
  [{ pallets: [0] }, /pallets must be a whole number/],
  [{ palets: [3] }, /or else pallets, repairers, shift or/],
])('refuses %j', (vary, message) => expectRefusal(varied(vary), message));

const jam = (mttr) => [{ name: 'jam', mtbf: 50, mttr }];

test.each([
  ['m.jam.mttr', { mean: 2, scv: 1, stops: jam(1), machines: [{ stops: jam(2) }, { stops: jam(3) }] }],
  [
    'm.mean',
    { mean: 2, scv: 1, machines: [{ samples: [1, 2, 3] }, { distribution: 'uniform', low: 1, high: 3 }] },
  ],
  ['m.mean', { mean: 2, scv: 1, byProduct: { A: 1, B: 3 } }],
  [
    'm.mttr',
    {
      mean: 2,
      scv: 1,
      machines: [
        { mtbf: 10, mttr: 2 },
        { mtbf: 20, mttr: 2 },
      ],
    },
  ],
])('a what-if that reaches no machine is refused: %s', async (key, station) => {
  const study = { stations: [{ name: 'm', ...station }], sequence: ['A', 'B'], vary: { [key]: [1, 4] } };
  await expect(loadStudy(study)).rejects.toThrow(/each machine (or product )?of "m" has its own/);
});

test('the share of a link may vary at a station whose products have their own times', async () => {
  const stations = [
    { name: 'test', mean: 1, cv: 1, byProduct: { B: 2 }, feeds: ['end', { to: 'mend', share: 0.1 }] },
    { name: 'mend', mean: 3, cv: 1 },
  ];
  const study = await loadStudy({ stations, sequence: ['A', 'B'], vary: { 'test.mend.share': [0.1, 0.2] } });
  expect(scenariosOf(study).map(({ line }) => line.outlets[0][1].share)).toEqual([0.1, 0.2]);
});
