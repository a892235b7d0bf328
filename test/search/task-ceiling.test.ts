import { expect, test } from 'vitest';
import { ceilingOf } from '../../src/search/problem.js';
import { preflight } from '../../src/service/preflight.js';
import { findBottleneck } from '../../src/solver/model/capacity.js';
import { checkLine } from '../../src/solver/model/check-line.js';
import { loadStudy } from '../../src/study/load.js';
import { problemsOf } from '../../src/study/problems.js';
import { expectNear } from '../support/lines.js';

// A target is refused if it is above the ceiling, so no assignment of the tasks may pass that.

const TASKS = [
  { name: 'a', mean: 9, cv: 0.1, station: 'first' },
  { name: 'b', mean: 8, cv: 0.1, station: 'first' },
  { name: 'c', mean: 7, cv: 0.1, station: 'first' },
  { name: 'd', mean: 2, cv: 0.1, station: 'last' },
];
const lane = (name, fields) => ({ name, mean: 1, cv: 0, feeds: 'last', ...fields });
const slowFor = (product, ...means) =>
  TASKS.map((task, i) => ({ ...task, byProduct: { [product]: means[i] } }));

const LINES = {
  'set-ups that parallel machines may avoid': {
    sequence: ['A', 'B'],
    stations: ['first', 'last'].map((name) => ({ name, machines: 2, setup: 30 })),
  },
  'machines with unlike stops': {
    stations: [
      { name: 'first' },
      { name: 'last', machines: [{ stops: [{ everyParts: 1, mttr: 200 }] }, {}] },
    ],
    tasks: TASKS.map((task) => ({ ...task, station: task.name === 'd' ? 'first' : 'last' })),
  },
  'a lane with less scrap': {
    stations: [
      { name: 'first', split: 'turn', feeds: ['bad', 'good'] },
      lane('bad', { scrap: 0.9 }),
      lane('good'),
      { name: 'last', takes: 'any' },
    ],
  },
  'a product that is mostly scrapped on the way': {
    products: { A: 0.5, B: 0.5 },
    stations: [
      { name: 'first', machines: 2, feeds: [{ to: 'bad', products: ['B'] }, 'good'] },
      lane('bad', { scrap: 0.9 }),
      lane('good'),
      { name: 'last', takes: 'any' },
    ],
    tasks: slowFor('B', 60, 60, 60, 2),
  },
};

const studyOf = (line) => loadStudy({ tasks: TASKS, ...line, search: { moveTasks: true, budget: 3 } });

/** The highest ceiling among the ordinary lines of all assignments. */
async function highestCeiling(line) {
  const tasks = line.tasks ?? TASKS;
  const ceilings = [];
  for (let bits = 1; bits < 2 ** tasks.length - 1; bits++) {
    const placed = tasks.map((task, i) => ({ ...task, station: (bits >> i) & 1 ? 'first' : 'last' }));
    ceilings.push(findBottleneck(checkLine(await studyOf({ ...line, tasks: placed }))).ceiling);
  }
  return Math.max(...ceilings);
}

test.each(Object.entries(LINES))('no assignment passes the ceiling with %s', async (_, line) => {
  const [problem] = problemsOf(await studyOf(line));
  expect(ceilingOf(problem)).toBeGreaterThanOrEqual((1 - 1e-9) * (await highestCeiling(line)));
});

test('the ceiling still counts the set-ups that no order avoids', async () => {
  const stations = ['first', 'last'].map((name) => ({ name, setup: 30 }));
  const tasks = TASKS.with(3, { ...TASKS[3], mean: 6 });
  // Every part needs a set-up, and the tasks can be split into 15 and 15.
  const [problem] = problemsOf(await studyOf({ sequence: ['A', 'B'], stations, tasks }));
  expectNear(ceilingOf(problem), 1 / 45, 1e-9);
});

test.each([
  { options: [{ name: 'oven', set: { 'middle.batch': 4 }, cost: 1 }] },
  { scenarios: [{ name: 'today' }, { name: 'oven', set: { 'middle.batch': 4 } }] },
  { vary: { 'middle.batch': [1, 4] } },
])('no task moves to a station that %j may give a batch', async (keys) => {
  const stations = [{ name: 'first' }, { name: 'middle', mean: 5, cv: 0.1 }, { name: 'last' }];
  const { problems, warnings } = preflight('optimize', await studyOf({ stations, ...keys }));
  expect(problems[0].tasks.rules.stations.map(({ position }) => position)).toEqual([0, 2]);
  expect(warnings.join()).toContain('no task moves to or from the station of "middle.');
});
