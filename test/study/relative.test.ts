import { expect, test } from 'vitest';
import { evaluate } from '../../src/solver/index.js';
import { checkLine } from '../../src/solver/model/check-line.js';
import { applyPlan } from '../../src/study/apply-plan.js';
import { changesOf } from '../../src/study/changes.js';
import { loadStudy } from '../../src/study/load.js';
import { scenariosOf } from '../../src/study/scenarios.js';
import { studyDocument } from '../../src/study/write.js';

const BASE = {
  products: { A: 0.5, B: 0.3, C: 0.2 },
  resources: { Ann: { count: 1, walk: 4 } },
  pallets: 10,
  stops: [{ mtbf: 9000, mttr: 100 }],
  stations: [
    { name: 'saw', mean: 40, sd: 10, byProduct: { B: 60 }, transit: 6, needs: 'Ann', manual: 8 },
    { name: 'mill', mean: 50, cv: 0.2, machines: [{}, { mean: 70 }], mtbf: 900, mttr: 100, scrap: 0.02 },
    { name: 'pack', mean: 30, cv: 0, stops: [{ name: 'reel', everyParts: 100, mttr: 60 }] },
  ],
  buffers: [2, 2],
  economics: { margin: 10, holding: 0.5, place: [1, 2] },
};
const withStation = (position, fields) => ({
  stations: BASE.stations.with(position, { ...BASE.stations[position], ...fields }),
});

/** Where a transit or a spread was written makes no difference to what the line does. */
const behaviourOf = (line) =>
  JSON.parse(
    JSON.stringify(
      { ...line, stations: line.stations.map(({ work, feeds, ...station }) => station) },
      (_, value) => (typeof value === 'number' ? Number(value.toPrecision(10)) : value),
    ),
  );

// Each change, and the same line written out by hand.
const CASES = [
  [{ 'saw.mean': 'x1.5' }, withStation(0, { mean: 60, sd: 15, byProduct: { B: 90 } })],
  [{ 'saw.rate': '+25%' }, withStation(0, { mean: 32, sd: 8, byProduct: { B: 48 } })],
  [{ 'mill.mean': '-10%' }, withStation(1, { mean: 45, machines: [{}, { mean: 63 }] })],
  [{ 'saw.byProduct.B': '+10%' }, withStation(0, { byProduct: { B: 66 } })],
  [{ 'saw.byProduct.C': 44 }, withStation(0, { byProduct: { B: 60, C: 44 } })],
  [{ '*.mttr': 'x2' }, withStation(1, { mttr: 200 })],
  [{ 'pack.reel.mttr': 'x2' }, withStation(2, { stops: [{ name: 'reel', everyParts: 100, mttr: 120 }] })],
  [{ '*.everyParts': '+50%' }, withStation(2, { stops: [{ name: 'reel', everyParts: 150, mttr: 60 }] })],
  [{ 'mill.mtbf': '−50%' }, withStation(1, { mtbf: 450 })],
  [{ 'mill.cv': 'x2' }, withStation(1, { cv: 0.4 })],
  [{ '*.scrap': 'x3' }, withStation(1, { scrap: 0.06 })],
  [{ 'mill.scrap': '+10%' }, withStation(1, { scrap: 0.1 })],
  [{ '*.transit': 'x0.5', '*.manual': 'x2' }, withStation(0, { transit: 3, manual: 16 })],
  [
    { 'Ann.walk': 'x2', pallets: '+20%' },
    { resources: { Ann: { count: 1, walk: 8 } }, pallets: 12 },
  ],
  [{ 'stops.mttr': 'x3' }, { stops: [{ mtbf: 9000, mttr: 300 }] }],
  [{ 'products.A': '75%' }, { products: { A: 0.75, B: 0.15, C: 0.1 } }],
  [{ 'products.C': 'x3' }, { products: { A: 0.25, B: 0.15, C: 0.6 } }],
];

test.each(CASES)('%j means the same in set, vary, an option and a scenario', async (set, byHand) => {
  const expected = behaviourOf(checkLine(await loadStudy({ ...BASE, ...byHand })));
  const vary = Object.fromEntries(Object.entries(set).map(([key, value]) => [key, [value]]));
  const written = async (more) => loadStudy(studyDocument(await loadStudy({ ...BASE, ...more })));
  const withOption = await written({ options: [{ name: 'it', set, cost: 1 }] });
  const lines = [
    checkLine(await written({ set })),
    scenariosOf(await written({ vary }))[0].line,
    scenariosOf(await written({ scenarios: [{ name: 'it', set }] }))[0].line,
    scenariosOf(withOption)[0].lineWith(changesOf(withOption.options[0].set)),
  ];
  for (const line of lines) expect(behaviourOf(line)).toEqual(expected);
});

test('an availability changes how often a station fails, and leaves its repairs', async () => {
  const line = { stations: [{ name: 'a', mean: 1, scv: 0, mtbf: 90, mttr: 10 }] };
  const { vary, ...study } = await loadStudy({ ...line, vary: { 'a.availability': ['80%', 'x0.5'] } });
  const stops = scenariosOf({ ...study, vary }).map(
    (scenario) => scenario.line.stations[0].machines[0].stops[0],
  );
  expect(stops.map(({ every, length }) => [every, length.mean])).toEqual([
    [expect.closeTo(40, 9), 10],
    [expect.closeTo((10 * 0.45) / 0.55, 9), 10],
  ]);
  expect(evaluate(await loadStudy(line, { set: { 'a.availability': 'x0.5' } })).throughput).toBeCloseTo(
    0.45,
    9,
  );
});

test('a scenario applies first and an option after it, and the narrower key wins over a star', async () => {
  const study = await loadStudy({
    ...BASE,
    scenarios: [
      {
        name: 'slow',
        set: { '*.mean': 'x2', 'pack.mean': 33, 'economics.margin': '-20%', 'economics.place': 'x2' },
      },
    ],
    options: [{ name: 'tool', set: { 'saw.mean': '-25%' }, cost: 1 }],
  });
  const [{ lineWith, economics }] = scenariosOf(study);
  expect(lineWith(changesOf(study.options[0].set)).stations.map(({ work }) => work.mean)).toEqual([
    60, 100, 33,
  ]);
  expect(economics).toMatchObject({ margin: 8, holding: 0.5, place: [2, 4] });
  expect((await loadStudy(BASE, { set: { 'economics.margin': 'x2' } })).economics.margin).toBe(20);
});

const future = (set, more) => ({ scenarios: [{ name: 'one', set, ...more }] });

test.each([
  [
    {
      scenarios: [
        { name: 'a', weight: -1 },
        { name: 'b', weight: 2 },
      ],
    },
    'weight must be a number or a percentage of 0 or more',
  ],
  [
    {
      scenarios: [
        { name: 'a', weight: 0 },
        { name: 'b', weight: '0%' },
      ],
    },
    'must not all be 0',
  ],
  [{ scenarios: [{ name: 'a', weight: 1 }, { name: 'b' }] }, 'every scenario a weight'],
  [{ scenarios: [{ name: 'a' }, { name: 'a' }] }, 'another scenario has that name'],
  [{ scenarios: [{ name: 'all' }] }, 'other than "all"'],
  [{ ...future({}), vary: { 'saw.mean': [1, 2] } }, 'scenarios or vary, not both'],
  [future({ 'saw.mttr': 'x2' }), '"saw" has no mttr'],
  [future({ '*.setup': 'x2' }), 'reaches nothing'],
  [future({ 'lathe.mean': 5 }), 'no station is named "lathe"'],
  [future({ 'products.D': '10%' }), 'unknown product "D"'],
  [future({ 'products.A': '70%', 'products.B': '70%' }), 'more than 100%'],
  [future({ 'economics.margin': 'x0' }), 'economics.margin must be'],
  [future({ 'mill.scrap': 'x60' }), 'scenario "one"'],
  [future({ 'saw.batch': 20 }), 'lock'],
  [future({ 'saw.mean': '-120%' }), '-100% or more'],
  [{ vary: { '*.rework': ['x1', 'x2'] } }, 'changes nothing'],
  [{ options: [{ name: 'o', set: { 'economics.margin': 12 }, cost: 1 }] }, 'cannot change the economics'],
  [{ uncertain: { 'mill.mttr': '200..100' } }, 'its ends are swapped; write 100..200'],
  [{ uncertain: { 'mill.mttr': '50..x2' } }, 'one end is relative'],
  [{ uncertain: { 'mill.mttr': 100 } }, 'two ends'],
  [{ uncertain: { pallets: '-20%..+20%' } }, 'whole numbers'],
  [
    { uncertain: { 'products.A': '10%..50%', 'products.B': '10%..30%', 'products.C': '5%..20%' } },
    'leave one of them out',
  ],
  [{ uncertain: { '*.rework': 'x1..x2' } }, 'reaches nothing'],
  [{ uncertain: { 'mill.distribution': 'gamma..lognormal' } }, 'only a number'],
  [{ uncertain: { 'saw.mean': '30..50', 'saw.rate': '0.02..0.03' } }, 'twice'],
  [{ uncertain: { 'saw.mean': '30..50' }, ...future({}) }, 'cannot be combined'],
])('%j is refused with its cause', async (more, cause) => {
  await expect(loadStudy({ ...BASE, ...more })).rejects.toThrow(cause);
});

test('scenarios, uncertain inputs and their question read back as they were written', async () => {
  const line = {
    stations: [
      { name: 'a', mean: '1min', cv: 1, mtbf: '1h', mttr: '5min' },
      { name: 'b', mean: '50s', cv: 1 },
    ],
  };
  const scenarios = [
    { name: 'now', weight: '60%' },
    { name: 'later', weight: '40%', set: { 'a.mttr': '9min', '*.mean': '+3%' }, target: '40/h' },
  ];
  for (const more of [
    { scenarios, search: { target: '45/h', across: 'worst' } },
    {
      uncertain: { 'a.mttr': '4min..12min', '*.mean': '-5%..+5%' },
      search: { target: '40/h', chance: '80%' },
    },
  ]) {
    const study = await loadStudy({ ...line, ...more });
    expect(studyDocument(study)).toMatchObject(more);
    const { given, ...again } = await loadStudy(studyDocument(study));
    expect(study).toMatchObject(again);
  }
});

test.each([
  ['x0.5', [50, 100]],
  [30, undefined],
])(
  'a plan whose option sets a repair time to %j keeps the scenarios only if they still mean the same',
  async (mttr, repairs) => {
    const study = await loadStudy({
      ...BASE,
      scenarios: [{ name: 'now' }, { name: 'worn', set: { 'mill.mttr': 'x2' } }],
      options: [{ name: 'spares', set: { 'mill.mttr': mttr }, cost: 1 }],
    });
    const applied = applyPlan(study, null, { buffers: [3, 3], decisions: { 'option 0': 1 } });
    const repairOf = ({ line }) => line.stations[1].machines[0].stops[0].length.mean;
    expect(applied.scenarios && scenariosOf(applied).map(repairOf)).toEqual(repairs);
  },
);

test('in set too, a named station wins over a relative star', async () => {
  const { stations } = await loadStudy(BASE, { set: { '*.mean': '+10%', 'pack.mean': 20 } });
  expect(stations.map(({ mean }) => mean)).toEqual([44, 55, 20].map((mean) => expect.closeTo(mean, 9)));
});
