import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { InputError } from '../../src/solver/errors.js';
import { evaluate } from '../../src/solver/index.js';
import { checkLine } from '../../src/solver/model/check-line.js';
import { evaluateFutures } from '../../src/study/evaluate-futures.js';
import { loadStudy } from '../../src/study/load.js';
import { linkSchema, loopSchema, resourceSchema, stationSchema, stopSchema } from '../../src/study/schema.js';
import { uncertainScenariosOf } from '../../src/study/uncertain.js';
import { studyYaml } from '../../src/study/write.js';
import { KEYS } from '../../src/ui/app/editor/fields.js';
import { addLane } from '../../src/ui/draft/add-lane.js';
import { applyEdit } from '../../src/ui/draft/apply-edit.js';
import { buffered, emptyDraft } from '../../src/ui/draft/draft.js';
import { addLink, addStation, moveStation, removeLink } from '../../src/ui/draft/edits.js';
import { draftOf } from '../../src/ui/draft/from-study.js';
import { rename } from '../../src/ui/draft/names.js';
import { askedOf } from '../../src/ui/draft/offer.js';
import { removeStation } from '../../src/ui/draft/remove-station.js';
import { setValue } from '../../src/ui/draft/values.js';
import { applySet, upgrade } from '../../src/ui/engine/change.js';
import { rankChanges } from '../../src/ui/engine/levers.js';
import { loadLayout, loadLine, loadQuestion } from '../../src/ui/engine/load.js';
import { open } from '../../src/ui/engine/open.js';
import { read, writeStudy } from '../../src/ui/engine/read.js';
import { prepare } from '../../src/ui/engine/search.js';
import { openDraft, sourceOf } from '../support/drafts.js';
import { newFile, ROOT, reference } from '../support/files.js';
import { generalLine, SEEDED } from '../support/lines.js';

const TABLE =
  'Op,Station,Time (s),SD (s),Availability,MTTR (min),Buffer\n10,a,50,10,97%,4,2\n20,b,40,10,100%,,3\n30,c,45,10,100%,,\n';
const ignore = () => {};
const rounded = (value) =>
  JSON.parse(
    JSON.stringify(value, (_, one) => (typeof one === 'number' ? Number(one.toPrecision(12)) : one)),
  );

/** What decides an answer. Where a transit or a link was written does not. */
function meaningOf(study) {
  const { stations, ...line } = checkLine(study);
  const { buffers, search, economics, options, vary, scenarios, uncertain, timeUnit } = study;
  const own = stations.map(({ feeds, transit, lot, ...station }) => station);
  return rounded({ ...line, own, buffers, search, economics, options, vary, scenarios, uncertain, timeUnit });
}

async function expectSameOnceSaved(source, overrides) {
  const study = await loadStudy(source, overrides);
  const draft = draftOf(study);
  // An empty budget is today's, as in a file that asks nothing.
  draft.asked.fields.budget ??= '';
  const { text } = await writeStudy(draft);
  expect(meaningOf(await loadStudy(newFile('saved.yaml', text))), text).toEqual(meaningOf(study));
}

test.each(readdirSync(join(ROOT, 'examples')).filter((name) => name.endsWith('.yaml')))(
  '%s is the same study once it has been opened and saved',
  (name) => expectSameOnceSaved(join(ROOT, 'examples', name)),
);

test('so are the reference plans, networks and fast lines, any general line, and limits for each buffer', async () => {
  for (const { study } of reference('plans')) await expectSameOnceSaved(study);
  for (const { line } of [...reference('networks'), ...reference('fast')]) await expectSameOnceSaved(line);
  await fc.assert(
    fc.asyncProperty(generalLine(), (line) => expectSameOnceSaved(line)),
    { ...SEEDED, numRuns: 40 },
  );
  const stations = [
    { name: 'no', distribution: 'triangular', low: 1, mode: 2, high: 4, availability: 0.9, shift: 'early' },
    { name: '1', phaseType: { alpha: [1], generator: [[-2]] }, manual: { mean: 1, cv: 0.2 }, needs: 'Ann' },
    {
      name: 'a: b',
      samples: [1, 2, 4],
      machines: [{ stops: [] }, { mean: 3 }],
      stops: [{ mtbf: 50, samples: [1, 3], between: { cv: 2 } }],
    },
    { name: 'd', distribution: 'weibull', rate: 0.5, cv: 0.3, yield: 0.97 },
  ];
  const line = {
    stations,
    buffers: [1, 1, 2],
    resources: { Ann: { count: 1, runningCost: 2 } },
    shifts: { early: { period: 100, open: [[0, 90]] } },
  };
  const search = {
    target: 0.2,
    min: [0, 1, 0],
    max: [null, 5, 9],
    cost: [1, 2.5, 1.125],
    section: [1, 2, 1],
    seed: 3,
  };
  const rest = {
    search,
    economics: { margin: 1, place: [0, 0.5, 1] },
    vary: { 'no.mttr': [1, 5], 'd.rate': [0.5, 0.6] },
  };
  for (const timeUnit of ['min', undefined]) await expectSameOnceSaved({ timeUnit, ...line, ...rest });
});

test('so are the terms of an investment, and the clock of each running cost', async () => {
  const stations = ['a', 'b'].map((name) => ({ name, mean: '1min', scv: 1, needs: 'Ann' }));
  const line = { stations, buffers: [1], search: { objective: 'profit', cost: 900 } };
  const economics = { margin: 10, life: 7.5, interest: '6.125%', currency: 'k€, 2.025' };
  const options = [{ name: 'lease', set: { 'a.mean': '50s' }, runningCost: '5000/year' }];
  await expectSameOnceSaved({
    ...line,
    resources: { Ann: { count: 2, runningCost: '900/week' } },
    options,
    economics: { ...economics, hoursPerYear: 2000 },
  });
  await expectSameOnceSaved({
    ...line,
    resources: { Ann: { count: 2, runningCost: '38/h' } },
    shift: '06:00-14:00',
    economics,
  });
});

test.each([
  {
    scenarios: [
      { name: 7, weight: 3, target: '1.125/min' },
      { name: 'a; "b"', weight: 1, set: { 'a.mean': '+10%', 'products.Rate': '70%' }, target: '50/h' },
    ],
  },
  {
    scenarios: [
      { name: 'dear', set: { 'economics.holding': '2/h', 'economics.margin': 'x2' } },
      { name: 'x' },
    ],
    search: { add: 2, across: 'regret' },
  },
  { vary: { 'a.mttr': ['x2', '-5%'], 'b.byProduct.A': ['x2'] }, search: { add: 2, across: 'worst' } },
  {
    uncertain: { 'a.mttr': '4min..12min', '*.mean': '-5%..+5%', 'b.cv': [0, 0.5], 'b.yield': '90%..99%' },
    search: { target: '40/h', chance: '80%' },
  },
  { search: { horizon: '8h', demand: 300, chance: '95%', add: true } },
  {
    options: [{ name: 'x', set: { 'a.mttr': 'x0.5', 'b.mean': '-10%' }, cost: 1 }],
    search: { add: 2, cost: 1 },
  },
])('so is a study with %j', (keys) =>
  expectSameOnceSaved({
    stations: [
      { name: 'a', mean: '50s', cv: 0.2, mtbf: '1h', mttr: '5min' },
      { name: 'b', mean: '45s', cv: 0.3, byProduct: { A: '55s' } },
    ],
    buffers: [2],
    products: { A: '60%', Rate: '40%' },
    economics: { margin: 3 },
    ...keys,
  }),
);

test('a table is shown in the figures that it gave, with one unit in a column', async () => {
  const table = 'Station,Time (s),CV,MTBF (s),MTTR (s)\na,120,0.2,11820,60\nb,45,0,6480,30\nc,60,0,270,30\n';
  const { stations } = await openDraft(table);
  expect(stations.map(({ values }) => `${values.mean}, ${values.mtbf}`)).toEqual([
    '120 s, 197 min',
    '45 s, 108 min',
    '60 s, 4.5 min',
  ]);
  expect((await openDraft(TABLE)).origin.notices).toEqual([]);
  expect((await openDraft(TABLE)).stations[0].values).toEqual({
    name: 'a',
    opNumber: 'OP10',
    mean: '50 s',
    sd: '10 s',
    availability: '97%',
    mttr: '4 min',
  });
});

test('every key of a study has a field, or is another way to write one', () => {
  const { time, shape, breakdowns, parts, kind, link, moreOfLink, choice } = KEYS;
  const restating = ['variance', 'failureRate', 'repairRate', 'bufferBefore', 'everyParts'];
  const withOwnControl = [
    'name',
    'machines',
    'stops',
    'feeds',
    'split',
    'takes',
    'needs',
    'manual',
    'shift',
    'between',
    'from',
    'to',
  ];
  const lacking = (schema, ...groups) =>
    Object.keys(schema.shape).filter(
      (key) => ![...groups.flat(), ...restating, ...withOwnControl].includes(key),
    );
  expect([
    lacking(stationSchema, time, shape, breakdowns, parts, kind, link, moreOfLink),
    lacking(stopSchema, KEYS.stop, time, shape),
    lacking(linkSchema, link, moreOfLink, choice),
    lacking(loopSchema, KEYS.loop),
    lacking(resourceSchema, KEYS.resource),
  ]).toEqual([[], [], [], [], []]);
});

test('a buffer, its limit and a what-if go with their station when it moves or is renamed', async () => {
  const stations = ['a', 'b', 'c', 'd'].map((name) => ({ name, mean: 1, scv: 1 }));
  const draft = await openDraft({
    stations,
    buffers: [1, 2, 3],
    search: { max: [4, 5, 6] },
    vary: { '1.mean': [1, 2] },
  });
  moveStation(draft, 1, 1, ignore);
  rename(draft, draft.stations[1], 'saw', ignore);
  const moved = await loadQuestion(draft);
  expect([
    moved.stations.map(({ name }) => name),
    moved.buffers,
    moved.search.max,
    moved.vary[0].stations,
  ]).toEqual([['b', 'saw', 'c', 'd'], [2, 1, 3], [5, 4, 6], [1]]);
  moveStation(draft, 4, -1, ignore);
  expect((await read(draft)).fault).toMatchObject({ cell: 'stations,2,links,0,buffer' });
});

test('a lane needs a rule, and a second input a meaning, before there is a figure', async () => {
  const draft = await openDraft({
    stations: ['a', 'b', 'c'].map((name) => ({ name, mean: name === 'b' ? 10 : 1, scv: 0 })),
    buffers: [1, 1],
  });
  addLane(draft, 2, ignore);
  expect((await read(draft)).fault.cell).toBe('stations,0,split');
  setValue(draft.stations[0], 'split', 'turn');
  expect(evaluate(await loadLayout(draft)).throughput).toBeCloseTo(0.2, 3);
  delete draft.stations[3].values.takes;
  expect((await read(draft)).fault.cell).toBe('stations,3,takes');
  removeStation(draft, 2, ignore);
  expect(evaluate(await loadLayout(draft)).throughput).toBeCloseTo(0.1, 3);
});

test('after any edits, the study has the links and buffers that the draft shows, or is refused', async () => {
  const step = fc.tuple(fc.nat(7), fc.nat(20), fc.nat(20));
  let accepted = 0;
  await fc.assert(
    fc.asyncProperty(fc.array(step, { minLength: 4, maxLength: 10 }), async (steps) => {
      let draft = emptyDraft();
      for (const [kind, one, other] of [[0, 0], [0, 0], ...steps]) {
        const [at, to] = [one, other].map((index) => index % draft.stations.length);
        const { id, links } = draft.stations[at];
        const recipes = [
          (own) => addStation(own, id, ignore),
          (own) => addStation(own, id, ignore, true),
          (own) => addLane(own, id, ignore),
          (own) => removeStation(own, id, ignore),
          (own) => moveStation(own, id, other % 2 ? 1 : -1, ignore),
          (own) => addLink(own, id, own.stations[to].id),
          (own) => removeLink(own, id, links[other % links.length].to, ignore),
          (own) => rename(own, own.stations[at], ['end', '2', 'x, y', 'station 1'][other % 4], ignore),
        ];
        draft = applyEdit(draft, recipes[kind]).draft;
      }
      for (const { values, links } of draft.stations)
        Object.assign(values, {
          mean: '1 s',
          cv: '0',
          takes: 'any',
          ...(links.length > 1 && { split: 'first' }),
        });
      for (const [gap, { link }] of buffered(draft).entries()) link.values.buffer = String(gap + 1);
      const study = await loadLine(draft).catch((error) => expect(error).toBeInstanceOf(InputError) && null);
      if (!study) return;
      accepted++;
      const shown = buffered(draft).map(({ link, path }) => [
        path[1],
        draft.stations.findIndex(({ id }) => id === link.to),
        Number(link.values.buffer),
      ]);
      expect(checkLine(study).links.map(({ from, to }, gap) => [from, to, study.buffers[gap]])).toEqual(
        shown,
      );
    }),
    { ...SEEDED, numRuns: 300 },
  );
  expect(accepted).toBeGreaterThan(150);
});

test.each([
  ['mean', '50', 'give a unit, such as 50 s'],
  ['scrap', '0.4', 'give a percentage, such as 0.4%'],
  ['availability', '1', 'give a percentage'],
  ['cv', '20', 'write 20% or 0.2'],
  ['mean', 'fast', '"fast"'],
  ['samples', '1,5, 2,5', 'could be one number or several'],
  ['byProduct', 'B = 62', 'give a unit'],
  ['scrap', '150%', 'below 100%'],
])('%s typed as %j is refused at its cell', async (key, text, message) => {
  const draft = await openDraft(TABLE);
  setValue(draft.stations[1], key, text);
  expect((await read(draft)).fault).toMatchObject({
    cell: `stations,1,${key}`,
    message: expect.stringContaining(message),
  });
});

test('the first offer for a line with buffers is to add to them, in their unit', async () => {
  const bottling = await loadStudy(join(ROOT, 'examples', 'bottling.yaml'));
  const offers = [await openDraft(TABLE), draftOf(bottling), emptyDraft()].map(
    (draft) => askedOf(draft).fields,
  );
  expect(offers).toEqual([{ add: '3' }, { add: '38m' }, {}]);
});

test('"I don\'t know" guesses only where a value is missing, and a typed value ends the guess', async () => {
  const table = 'Station,Time (s),CV,Availability,Buffer\na,50,0.1,90%,2\nb,40,,100%,\n';
  const draft = await openDraft(table, { answers: { '*.cv': 'unknown', '*.mttr': 'unknown' } });
  const { study } = await prepare(draft);
  const figures = ({ line }) =>
    line.stations.map(({ work, machines: [{ stops }] }) =>
      rounded([work.scv, ...stops.flatMap(({ every, length }) => [every, length.mean])]),
    );
  const endsOf = (one) =>
    uncertainScenariosOf(one).ends.map(({ key, low, high }) => [key, figures(low), figures(high)]);
  // At an availability of 90%, the work between two stops is nine times their length.
  expect(endsOf(study)).toEqual([
    ['a.mttr', [[0.01, 1080, 120], [0.09]], [[0.01, 16_200, 1800], [0.09]]],
    ['b.cv', [[0.01, 5400, 600], [0]], [[0.01, 5400, 600], [1]]],
  ]);
  // The page's file, a run's file and a run that is opened again all mean the same.
  for (const text of [
    (await writeStudy(draft)).text,
    studyYaml(study, []),
    (await writeStudy(draftOf(study))).text,
  ])
    expect(endsOf(await loadStudy(newFile('saved.yaml', text)))).toEqual(endsOf(study));
  setValue(draft.stations[0], 'mttr', '5 min');
  setValue(draft.stations[1], 'sd', '5 s');
  expect((await prepare(draft)).study.uncertain).toBeUndefined();
});

test('each change that is tried gives the gain that its bar shows', async () => {
  const draft = await openDraft(
    'Station,Time (s),CV,Availability,MTTR (min),Scrap,Buffer\na,50,1,90%,4,,2\nb,45,1,100%,,,\n',
  );
  const throughputOf = async (one) => evaluate(await loadLayout(one)).throughput;
  const gains = (await rankChanges(draft, '10%', () => {})).kinds.flatMap((kind) => kind.gains);
  expect(gains.length).toBeGreaterThan(6);
  for (const { set, gain, halfWidth } of gains) {
    const measured = (await throughputOf(await applySet(draft, set))) / (await throughputOf(draft)) - 1;
    expect(Math.abs(measured - gain), JSON.stringify(set)).toBeLessThan(
      halfWidth === null ? 1e-6 : 2 * halfWidth + 0.002,
    );
  }
});

test('the edits that 0.2.0 kept in a browser give the same line, and one that cannot be read is named', async () => {
  const source = sourceOf({ 'a.csv': TABLE });
  const asked = { fields: { budget: '9', max: '4, none' }, vary: [], options: [] };
  const { draft, lost } = await upgrade(source, {
    set: { 'a.mttr': '1 min', 'a.mean': '25 s' },
    buffers: { 1: '7' },
    asked,
  });
  // There a new time kept the CV, and a new MTTR the MTBF.
  expect([rounded(await loadQuestion(draft)), lost]).toMatchObject([
    {
      stations: [{ mean: 25, scv: 0.04, mtbf: 7760, mttr: 60 }, {}, {}],
      buffers: [2, 7],
      search: { budget: { to: 9 }, max: [4, null] },
    },
    [],
  ]);
  expect((await upgrade(source, { set: { 'a.mean': 'fast' }, buffers: {}, asked: null })).lost).toEqual([
    'a.mean = fast',
  ]);
});

test('an opened study can name no file of this machine, but may name one that came with it', async () => {
  const times = readFileSync(join(ROOT, 'examples', 'wash-times.csv'), 'utf8');
  const study = { stations: [{ samples: newFile('times.csv', times) }] };
  expect((await open(sourceOf({ 'a.json': study }))).fault.message).toContain(
    'not among those that you opened',
  );
  expect(
    (await open(sourceOf({ 'a.json': study, 'times.csv': times }))).draft.stations[0].values.samples,
  ).toMatch(/^\d/);
});

test('a time typed over observed ones scales them, and pasted ones replace a time', async () => {
  const draft = await openDraft(TABLE);
  setValue(draft.stations[0], 'samples', '10\n20\n30');
  expect((await loadLine(draft)).stations[0]).toMatchObject({ mean: 20, scv: 0.25 });
  setValue(draft.stations[0], 'mean', '1 min');
  expect((await loadStudy(newFile('a.yaml', (await writeStudy(draft)).text))).stations[0].samples).toEqual([
    30, 60, 90,
  ]);
});

test('a lane that loses its first station still gets its parts from the line', async () => {
  const at = (name, mean, more) => ({ name, mean, scv: 0, ...more });
  const stations = [
    at('cut', 60, { split: 'turn', feeds: ['a1', 'b1'] }),
    at('a1', 50),
    at('a2', 50, { feeds: 'pack' }),
    at('b1', 50),
    at('b2', 50),
    at('pack', 20, { takes: 'any' }),
  ];
  const draft = await openDraft({ stations, buffers: [1, 1, 1, 1, 1, 1] });
  removeStation(draft, 2, ignore);
  expect(evaluate(await loadLayout(draft)).throughput).toBeCloseTo(1 / 60, 5);
});

test('a change that is tried keeps packs, guesses, and an availability that a what-if rests on', async () => {
  const draft = await openDraft({
    stations: [
      { name: 'a', mean: '40s', cv: 0.1, availability: '90%' },
      { name: 'b', rate: '10/h', perPack: 6, cv: 0.1, mtbf: '1h', mttr: '5min' },
    ],
    buffers: [2],
    vary: { 'a.mttr': ['2min', '20min'] },
  });
  draft.stations[1].guessed = { cv: ['0', '1'] };
  const { stations } = await applySet(draft, { 'b.mean.only': '30s' });
  expect([stations[0].values, stations[1]]).toMatchObject([
    draft.stations[0].values,
    { values: { rate: '20/h', perPack: '6', cv: '0.1' }, guessed: { cv: ['0', '1'] } },
  ]);
  expect(stations[0].values.mttr).toBeUndefined();
});

test('names with commas, and figures that would be doubted if they were typed, are the same once saved', () =>
  expectSameOnceSaved({
    stations: [
      {
        name: 'a',
        mean: '5s',
        cv: '350%',
        setup: '9s',
        byProduct: { '1,5 l': '6s' },
        availability: 11 / 12,
        mttr: '1min',
      },
      { name: 'b', mean: '5s', cv: 0 },
    ],
    sequence: ['1,5 l', 'a; "b" = c'],
    perMetre: 3.333,
    buffers: ['3m'],
    loops: [{ from: 'a', to: 'b', count: 3, cost: 1.125 }],
    shift: '06:00-14:00',
    vary: { shift: ['Mon,Wed 06:00-14:00; Sat 06:00-12:00', '06:00-14:00'] },
  }));

test('an unknown repair time keeps an availability of any digits', async () => {
  const draft = await openDraft('Station,Time (s),CV,Availability\na,50,0,91.6666666667%\n', {
    answers: { '*.mttr': 'unknown' },
  });
  const { study } = await prepare(draft);
  const { range } = evaluateFutures(study, evaluate(study), {});
  for (const throughput of Object.values(range)) expect(3600 * throughput).toBeCloseTo(66, 3);
});

test('a row of pasted times is one time', async () => {
  const draft = await openDraft(TABLE);
  for (const [pasted, samples] of [
    ['1 min 5 s\n58 s\n', [65, 58]],
    ['41,5\n44,25', [41.5, 44.25]],
    ['3, 4; 5', [3, 4, 5]],
  ]) {
    setValue(draft.stations[0], 'samples', pasted);
    expect((await loadLine(draft)).stations[0].samples).toEqual(samples);
  }
  setValue(draft.stations[0], 'samples', '1\t44\n2\t46');
  await expect(loadLine(draft)).rejects.toThrow('only the column of times');
});

test("a name that is another's for a moment takes nothing over from it", async () => {
  const stations = [
    ['a', 'Ann'],
    ['b', 'Bob'],
    ['c', 'Bob'],
  ].map(([name, needs]) => ({ name, needs, mean: 1, scv: 0, stops: [{ name: 'jam', mtbf: 9, mttr: 1 }] }));
  const vary = { 'b.jam.mttr': [1, 2], 'c.mean': [1, 2] };
  const draft = await openDraft({ stations, resources: { Ann: 1, Bob: 2 }, buffers: [1, 1], vary });
  for (const name of ['Ann', '', 'Carl']) rename(draft, draft.resources[1], name, ignore);
  for (const name of ['a', 'z']) rename(draft, draft.stations[1], name, ignore);
  rename(draft, draft.stations[1].stops[0], 'stuck', ignore);
  const study = await loadQuestion(draft);
  expect([study.stations.map(({ needs }) => needs), study.vary[0].label]).toEqual([
    ['Ann', 'Carl', 'Carl'],
    'z.stuck.mttr',
  ]);

  removeStation(draft, 3, ignore);
  rename(draft, draft.stations[0], 'c', ignore);
  expect((await loadQuestion(draft)).vary.map(({ label }) => label)).toEqual(['z.stuck.mttr']);
});

test('an amount to add that buys no place is warned of', async () => {
  const draft = await openDraft(TABLE);
  draft.asked.fields = { add: '2', cost: '900' };
  expect((await prepare(draft)).warnings).toEqual([expect.stringContaining('buys no place')]);
});
