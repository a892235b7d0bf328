import fc from 'fast-check';
import { expect, test } from 'vitest';
import { byMovesTable } from '../../src/report/moves.js';
import { evaluate } from '../../src/solver/index.js';
import { allValidAssignments, brokenRules, lineOfAssignment, movesOf } from '../oracles/tasks.js';
import { run, runJson } from '../support/command.js';
import { newFile, reference } from '../support/files.js';
import { compositions, expectNear } from '../support/lines.js';
import { optimized } from '../support/optimized.js';
import { newInstallation, query } from '../support/servers.js';

const stationsOf = (count, fields) => Array.from({ length: count }, (_, i) => ({ name: `s${i}`, ...fields }));

const SMALL = {
  stations: stationsOf(3, { distribution: 'exponential' }),
  tasks: [
    { name: 'a', mean: 5.1, station: 's0' },
    { name: 'b', mean: 3.3, station: 's0', after: ['a'] },
    { name: 'c', mean: 4.2, station: 's0' },
    { name: 'd', mean: 2.6, station: 's0', after: ['c'], at: ['s0', 's2'] },
    { name: 'e', mean: 1.9, station: 's1', after: ['b'] },
    { name: 'f', mean: 3.7, station: 's2', after: ['d'] },
    { name: 'g', mean: 0.8, station: 's2', with: ['f'] },
  ],
  buffers: [1, 2],
};

const exactly = (line, buffers) => evaluate({ ...line, buffers }, { method: 'exact' });

/** Every plan with so many places, with its figures from the line that `change` makes of it. */
function allPlans(study, totals, change = (line) => line) {
  return allValidAssignments(study).flatMap((tasks) => {
    const line = change(lineOfAssignment(study, tasks));
    const allocations = totals.flatMap((total) => compositions(total, study.stations.length - 1));
    return allocations.map((buffers) => ({ ...exactly(line, buffers), tasks, buffers, line }));
  });
}
const most = (plans, worthOf = ({ throughput }) => throughput) => Math.max(...plans.map(worthOf));
const slowed = (line, position, factor) => ({
  stations: line.stations.map((one, i) => (i === position ? { ...one, mean: one.mean * factor } : one)),
});

test.each([true, false])(
  'a small exponential case equals full enumeration (enumerate: %s)',
  async (enumerate) => {
    const plans = allPlans(SMALL, [3]);
    const { best, byMoves, frontier } = await optimized({
      ...SMALL,
      search: { maxMoves: '0..4', enumerate },
    });
    expect(frontier).toEqual(byMoves);
    for (const [limit, plan] of byMoves.entries()) {
      expect(plan.maxMoves).toBe(limit);
      expectNear(plan.throughput, most(plans.filter(({ tasks }) => movesOf(SMALL, tasks) <= limit)), 1e-7);
      expectNear(
        plan.throughput,
        exactly(lineOfAssignment(SMALL, plan.tasks), plan.buffers).throughput,
        1e-7,
      );
    }
    expect(best).toMatchObject({ proven: enumerate, tasks: byMoves[4].tasks });
    const free = await optimized({ ...SMALL, search: { moveTasks: true, enumerate } });
    expectNear(free.best.throughput, most(plans), 1e-7);
  },
);

test.each([true, false])(
  'so do a target, profit, an option and scenarios (enumerate: %s)',
  async (enumerate) => {
    const search = { moveTasks: true, enumerate, max: 4 };
    const plans = allPlans(SMALL, [0, 1, 2, 3, 4, 5, 6, 7, 8]).filter(
      ({ buffers }) => Math.max(...buffers) <= 4,
    );
    const places = ({ buffers }) => buffers[0] + buffers[1];

    const reached = await optimized({ ...SMALL, search: { ...search, target: 0.103 } });
    expect(reached.best.total).toBe(
      Math.min(...plans.filter(({ throughput }) => throughput >= 0.103).map(places)),
    );

    const economics = { margin: 100, holding: 0.45 };
    const profitable = await optimized({ ...SMALL, economics, search: { ...search, objective: 'profit' } });
    expectNear(
      profitable.best.profit,
      most(plans, ({ throughput, wip }) => 100 * throughput - 0.45 * wip),
      1e-7,
    );

    // The option is worth its two places only once work is moved to the station that it speeds up.
    const options = [{ name: 'faster', set: { 's1.mean': 'x0.5' }, cost: 2 }];
    const bought = await optimized({ ...SMALL, options, search: { ...search, budget: 3 } });
    expect(bought.best.options).toEqual(['faster']);
    expectNear(bought.best.throughput, most(allPlans(SMALL, [1], (line) => slowed(line, 1, 0.5))), 1e-7);

    const scenarios = [{ name: 'today' }, { name: 'tired', set: { 's2.mean': '+60%' } }];
    const worst = await optimized({ ...SMALL, scenarios, search: { ...search, across: 'worst' } });
    const inWorst = Math.min(...worst.best.byScenario.map(({ throughput }) => throughput));
    expectNear(inWorst, most(allPlans(SMALL, [3], (line) => slowed(line, 2, 1.6))), 1e-7);
  },
);

test('a target that no assignment can reach is refused, and one that only moves reach is not', async () => {
  // Today's first station takes 15.2, and the 21.6 of all tasks need 7.2 at each of three.
  const aiming = (target) => optimized({ ...SMALL, search: { moveTasks: true, target } });
  await expect(aiming(1 / 7.1)).rejects.toThrow('however they are shared out');
  expect((await aiming(1 / 12)).reachesTarget).toBe(true);
});

test.each([
  [{ maxMoves: '1..2', budget: '2..4' }, 'cannot both be ranges'],
  [{ maxMoves: '1..21' }, 'from 1 to 20'],
])('%j is refused', async (search, mention) => {
  await expect(optimized({ ...SMALL, search })).rejects.toThrow(mention);
});

/** Tasks in the order of their stations, whose rules today's assignment keeps. */
const taskLists = (stations) =>
  fc
    .array(
      fc.record({
        mean: fc.integer({ min: 2, max: 30 }),
        cv: fc.constantFrom(0.1, 0.3, 0.6),
        after: fc.array(fc.nat(20), { maxLength: 2 }),
        rule: fc.constantFrom('none', 'none', 'none', 'at', 'with'),
        slowerForB: fc.boolean(),
      }),
      { minLength: stations + 2, maxLength: 12 },
    )
    .map((drawn) => {
      const stationOf = (i) => `s${Math.floor((i * stations) / drawn.length)}`;
      return drawn.map(({ mean, cv, after, rule, slowerForB }, i) => ({
        name: `t${i}`,
        mean,
        cv,
        station: stationOf(i),
        after: i > 0 ? [...new Set(after.map((other) => `t${other % i}`))] : [],
        ...(rule === 'at' && { at: [...new Set([stationOf(i), 's1'])] }),
        ...(rule === 'with' && stationOf(i - 1) === stationOf(i) && { with: [`t${i - 1}`] }),
        ...(slowerForB && { byProduct: { B: 1.5 * mean } }),
      }));
    });

test('every plan keeps every rule, and gives its figure through evaluate', async () => {
  const station = fc.constantFrom(
    {},
    {},
    { mean: 6, cv: 0.2 },
    { mtbf: 900, mttr: 60 },
    { machines: 2 },
    { scrap: 0.05 },
  );
  const studies = fc.integer({ min: 2, max: 4 }).chain((count) =>
    fc.record({
      own: fc.array(station, { minLength: count, maxLength: count }),
      tasks: taskLists(count),
      limit: fc.constantFrom({ moveTasks: true }, { maxMoves: 1 }, { maxMoves: 3 }, { maxMoves: '1..2' }),
    }),
  );
  async function keepsItsWord({ own, tasks, limit }) {
    const stations = stationsOf(own.length, { distribution: 'gamma' }).map((one, i) => ({
      ...one,
      ...own[i],
    }));
    const study = { stations, tasks, products: { A: 0.7, B: 0.3 }, buffers: own.slice(1).fill(1) };
    const { best, alternatives, byMoves, baseline } = await optimized({
      ...study,
      search: { ...limit, precision: '0.5%' },
    });
    const mostMoves = Number(
      String(limit.maxMoves ?? 99)
        .split('..')
        .at(-1),
    );
    for (const plan of [best, ...alternatives, ...byMoves]) {
      expect(brokenRules(study, plan.tasks)).toEqual([]);
      expect(plan.moves).toHaveLength(movesOf(study, plan.tasks));
      expect(plan.moves.length).toBeLessThanOrEqual(plan.maxMoves ?? mostMoves);
    }
    const line = { ...lineOfAssignment(study, best.tasks), buffers: best.buffers };
    const again = evaluate(line, { seed: 77, precision: 0.003 });
    expect(Math.abs(again.throughput - best.throughput)).toBeLessThan(
      2 * Math.hypot(again.halfWidth, best.halfWidth) + 1e-9,
    );
    expect(baseline.gain).toBeGreaterThan(-0.005);
  }
  await fc.assert(fc.asyncProperty(studies, keepsItsWord), { seed: 11, numRuns: 8, endOnFailure: true });
});

test('with constant times the answer is the classical one, proven, and moves the fewest tasks', async () => {
  async function isClassical(drawn) {
    const tasks = drawn.slice(0, 8).map(({ byProduct, ...task }) => ({ ...task, cv: 0 }));
    const study = { stations: stationsOf(3), tasks, buffers: [0, 0] };
    const today = Object.fromEntries(tasks.map(({ name, station }) => [name, station]));
    fc.pre(brokenRules(study, today).length === 0);
    const cycleOf = (where) => Math.max(...lineOfAssignment(study, where).stations.map(({ mean }) => mean));
    const all = allValidAssignments(study);
    const shortest = Math.min(...all.map(cycleOf));
    const fewest = Math.min(
      ...all.filter((where) => cycleOf(where) === shortest).map((where) => movesOf(study, where)),
    );
    const { best } = await optimized({ ...study, search: { moveTasks: true } });
    expect([cycleOf(best.tasks), best.moves.length, best.proven]).toEqual([shortest, fewest, true]);
    expectNear(best.throughput, 1 / shortest, 1e-6);
  }
  await fc.assert(fc.asyncProperty(taskLists(3), isClassical), { seed: 5, numRuns: 6, endOnFailure: true });
});

test.each(['manual-5', 'three-moves-10'])('%s comes within 0.3% of the best known', async (id) => {
  const { study, bestKnown } = reference('tasks').find((one) => one.id === id);
  const { best } = await optimized(study);
  const [own, known] = [best, bestKnown].map(({ tasks, buffers }) =>
    evaluate({ ...lineOfAssignment(study, tasks), buffers }, { seed: 4321, precision: 0.0007 }),
  );
  expect(own.throughput / known.throughput).toBeGreaterThan(0.997);
});

test('the command advises the moves, stores them, and writes a study that gives their gain', async () => {
  const env = await newInstallation();
  const { stdout } = await run(['optimize', newFile('line.json', SMALL), '--max-moves', '1..2'], env);
  const { best, baseline, byMoves } = await runJson(['show', 'latest'], env);
  const [{ task, from, to }] = best.moves;
  expect(stdout).toContain(`Move '${task}' from ${from} to ${to}`);
  expect(stdout).toContain(`+${(100 * baseline.gain).toFixed(1)}%`);
  expect(stdout).toContain('What each further move buys');
  expect(
    await query(env.DATABASE_URL, 'SELECT scenario, budget, task, station, today FROM task_assignments'),
  ).toEqual(
    SMALL.tasks.map(({ name, station }) => ({
      scenario: 'base',
      budget: 3,
      task: name,
      station: best.tasks[name],
      today: station,
    })),
  );
  for (const plan of byMoves) {
    const written = await run(['study', 'latest', '--apply', '--max-moves', plan.maxMoves], env);
    expectNear(
      (await runJson(['evaluate', newFile('new.yaml', written.stdout)])).throughput,
      plan.throughput,
      1e-7,
    );
  }
});

test('with uncertain inputs, every plan of a range of maxMoves has its figures at the values of the study', async () => {
  const uncertain = { 'tasks.a.mean': '1..30' };
  const { byMoves } = await optimized({ ...SMALL, uncertain, search: { maxMoves: '0..2', precision: 0.02 } });
  expect(byMoves).toHaveLength(3);
  for (const { throughput, tasks, buffers } of byMoves)
    expectNear(throughput, exactly(lineOfAssignment(SMALL, tasks), buffers).throughput, 1e-7);
});

test('a range of maxMoves says which plans miss the target or a cap, and what each earns', async () => {
  const columnOf = (summary, heading) => {
    const { headings, rows } = byMovesTable(summary);
    return rows.map((row) => row[headings.indexOf(heading)]);
  };
  // Today's first station takes 15.2, and 10.1 without its longest task.
  const search = { maxMoves: '0..1', max: 3 };
  const aimed = await optimized({ ...SMALL, search: { ...search, target: 1 / 14 } });
  expect(aimed.byMoves.map(({ reachesTarget }) => reachesTarget)).toEqual([false, true]);
  expect(columnOf(aimed, 'Misses')).toEqual(['the target', '']);

  // The work alone takes 21.6.
  const capped = await optimized({ ...SMALL, search: { ...search, maxLeadTime: 20 } });
  expect(columnOf(capped, 'Misses')).toEqual(['a cap', 'a cap']);

  const economics = { margin: 1000, holding: 5 };
  const earning = await optimized({ ...SMALL, economics, search: { ...search, objective: 'profit' } });
  for (const [row, { tasks, buffers }] of earning.byMoves.entries()) {
    const { throughput, wip } = exactly(lineOfAssignment(SMALL, tasks), buffers);
    expectNear(Number(columnOf(earning, 'Profit')[row]), 1000 * throughput - 5 * wip, 0.01);
  }
});

test('a range of maxMoves is refused with a chance, which is measured for one plan only', async () => {
  const search = { maxMoves: '0..1', horizon: 1000, demand: 60, chance: '90%', precision: 0.02 };
  await expect(optimized({ ...SMALL, search })).rejects.toThrow('give one value');
});

test('a task that takes no time is no work for a station', async () => {
  const chain = [4, 0, 1, 0, 1, 0, 1, 0].map((mean, i) => ({
    name: `t${i}`,
    mean,
    cv: 0,
    after: i > 0 ? [`t${i - 1}`] : [],
  }));
  const designed = await optimized({ tasks: chain, search: { stationCount: 4 } });
  expect(new Set([0, 2, 4, 6].map((i) => designed.best.tasks[`t${i}`])).size).toBe(4);

  // The middle station is so slow that the line would be fastest with only 'd' there.
  const tasks = [
    { name: 'a', mean: 12, station: 's0' },
    { name: 'b', mean: 8, station: 's0' },
    { name: 'c', mean: 3, station: 's1' },
    { name: 'd', mean: 0, station: 's1' },
    { name: 'e', mean: 4, station: 's2' },
  ];
  const stations = stationsOf(3, { distribution: 'deterministic' });
  const search = { moveTasks: true };
  const { best } = await optimized({ stations, tasks, buffers: [0, 0], set: { 's1.mean': 'x6' }, search });
  expectNear(best.throughput, 1 / 18, 1e-6);
});

test('the bound on the cycle time holds with stops of the whole line, and with shifts', async () => {
  // These tasks fill three stations to 6 s each.
  const tasks = [4, 3, 2, 3, 6].map((mean, i) => ({
    name: `t${i}`,
    mean: `${mean}s`,
    cv: 0,
    station: `s${Math.max(0, i - 2)}`,
  }));
  const line = { stations: stationsOf(3), tasks, buffers: [0, 0] };
  const search = { moveTasks: true, precision: 0.02 };
  const stopped = { ...line, stops: [{ name: 'cut', mtbf: '9h', mttr: '1h' }] };
  const { best } = await optimized({ ...stopped, search });
  expectNear(best.throughput, 0.9 / 6, 1e-6);
  expect.soft(best.proven).toBe(true);
  await expect
    .soft(optimized({ ...stopped, search: { ...search, target: '570/h' } }))
    .rejects.toThrow('a ceiling of 540');

  const byDay = await optimized({ ...line, shifts: { days: 'Mon-Fri 06:00-14:00' }, shift: 'days', search });
  expect([byDay.best.proven, byDay.warnings]).toEqual([true, []]);
});

const CONSTANT = [
  { name: 'a', mean: 14, station: 's0' },
  { name: 'b', mean: 12, station: 's0', after: ['a'] },
  { name: 'c', mean: 10, station: 's0', after: ['b'] },
  { name: 'd', mean: 8, station: 's1', after: ['c'] },
  { name: 'e', mean: 6, station: 's1', after: ['d'] },
  { name: 'f', mean: 10, station: 's2', after: ['e'] },
].map((task) => ({ ...task, cv: 0 }));

test.each([
  ['a counted stop', { stops: [{ everyParts: 10, mttr: 200 }] }],
  ['unlike machines', { machines: [{ stops: [{ everyParts: 1, mttr: 200 }] }, {}] }],
])('constant times with %s and no places give the best of all assignments', async (_, fields) => {
  const stations = stationsOf(3).with(1, { name: 's1', ...fields });
  const study = { stations, tasks: CONSTANT, buffers: [0, 0] };
  const all = allValidAssignments(study).map((where) =>
    evaluate({ ...lineOfAssignment(study, where), buffers: [0, 0] }, { precision: 0.005 }),
  );
  const { best } = await optimized({ ...study, search: { moveTasks: true, precision: 0.01 } });
  expect(best.throughput / most(all)).toBeGreaterThan(0.995);
});

test('a slow lane is no bound on the cycle time, since the other takes its parts', async () => {
  const stations = [
    { name: 's0', split: 'first', feeds: ['quick', 'slow'] },
    { name: 'quick', mean: 5, cv: 0, feeds: 's2' },
    { name: 'slow', mean: 200, cv: 0 },
    { name: 's2', takes: 'any' },
  ];
  const tasks = CONSTANT.map((task) => ({ ...task, station: task.name === 'f' ? 's2' : 's0' }));
  const search = { moveTasks: true, precision: 0.01 };
  const { best, cycleBound } = await optimized({ stations, tasks, buffers: [0, 0, 0, 0], search });
  // The chain of 60 s is best cut into 26 and 34.
  expectNear(best.throughput, 1 / 34, 1e-3);
  expectNear(cycleBound, 34, 1e-6);
});
