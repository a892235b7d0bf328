import { describe, expect, test } from 'vitest';
import { advanceRun } from '../../src/scheduler/round-loop.js';
import { RunningSearch } from '../../src/scheduler/running-search.js';
import { experimentOf } from '../../src/scheduler/study-experiments.js';
import { score } from '../../src/search/protocol.js';
import { analyseInMemory } from '../../src/service/analyse-in-memory.js';
import { optimizeInMemory, summariseLocal } from '../../src/service/optimize-in-memory.js';
import { InputError } from '../../src/solver/errors.js';
import { improve, improveInSteps } from '../../src/solver/improve.js';
import { evaluate } from '../../src/solver/index.js';
import { readAnswers } from '../../src/store/answers.js';
import { claimBatch } from '../../src/store/batches.js';
import { withDatabase } from '../../src/store/database.js';
import { resultKeys } from '../../src/store/keys.js';
import { MemoryStore } from '../../src/store/memory-store.js';
import { postgresStore } from '../../src/store/postgres-store.js';
import { createRun, startClock } from '../../src/store/runs.js';
import { loadStudy } from '../../src/study/load.js';
import { problemsOf } from '../../src/study/problems.js';
import { evaluateBatch } from '../../src/worker/evaluate-batch.js';
import evaluateAssignment from '../../src/worker/thread.js';
import { answersTo, drive } from '../support/search.js';
import { newDatabase } from '../support/servers.js';

// Each of these makes a new run and hands it to `work`, with what the contract of a store leaves to its callers.

function inMemory(kind, study, work) {
  const store = new MemoryStore(1, study.search.timeLimit);
  const problems = problemsOf(study);
  return work({
    store,
    problems,
    experiment: experimentOf(kind, problems),
    batchOf: async (id) => store.batches.get(id),
    answers: async () => store.readAnswers(),
  });
}

async function inPostgres(kind, study, work) {
  return withDatabase({ databaseUrl: await newDatabase('migrated') }, async ({ prisma }) => {
    const { id: runId, epoch } = await createRun(prisma, { kind, study, warnings: [] });
    await startClock(prisma, runId, 0);
    const problems = problemsOf(study);
    return work({
      store: postgresStore(prisma, runId, problems),
      problems,
      experiment: experimentOf(kind, problems),
      batchOf: async (id) => (await claimBatch(prisma, id, epoch, 'test'))?.batch,
      answers: () => readAnswers(prisma, runId),
    });
  });
}

const stateOf = (store) => store.updateRun({});

/**
 * Takes a run to its end on this thread. A `disorderly` one evaluates the newest batch first and each of them twice,
 * and is advanced in turn by a search that has just started and by one that has fallen behind.
 */
async function carryOut(
  { store, experiment, batchOf },
  { disorderly = false, solve = evaluateAssignment } = {},
) {
  const search = new RunningSearch(experiment);
  const waiting = [];
  for (let turn = 0; ; turn++) {
    const own = disorderly && turn % 2 === 1 ? new RunningSearch(experiment) : search;
    waiting.push(...(await advanceRun(store, await stateOf(store), own)));
    if (!own.requests) return stateOf(store);
    const id = disorderly ? waiting.pop() : waiting.shift();
    const batch = await batchOf(id);
    const deliver = () =>
      evaluateBatch(store, { id, batch }, experiment, async (assignment) => solve(assignment));
    if (batch) await Promise.all(disorderly ? [deliver(), deliver()] : [deliver()]);
  }
}

const EXPONENTIAL = [1, 1.2, 0.9].map((mean, i) => ({ name: `s${i}`, mean, scv: 1 }));
const UNRELIABLE = [
  { name: 'a', mean: 1, scv: 0.4, mtbf: 50, mttr: 4 },
  { name: 'b', mean: 1.9, scv: 0.3, machines: 2, scrap: 0.02 },
  { name: 'c', mean: 0.9, scv: 1 },
];
const smallStudy = (search = {}, more = {}) =>
  loadStudy({ stations: EXPONENTIAL, search: { budget: 4, method: 'exact', ...search }, ...more });
const exactThroughput = (buffers) =>
  evaluate({ stations: EXPONENTIAL, buffers }, { method: 'exact' }).throughput;
const asJson = (value) => JSON.parse(JSON.stringify(value));

/** Adds a batch of the sweep's first request, with these fields replaced. */
async function addBatch({ store, experiment }, fields) {
  const [first] = new RunningSearch(experiment).nextBatches(0, 1);
  const batch = { ...first, ...fields };
  const [id] = await store.addBatches([batch]);
  const line = experiment.lineOf(batch);
  const keys = resultKeys(line, batch.settings, batch.allocations);
  return {
    work: (solve = evaluateAssignment) =>
      evaluateBatch(store, { id, batch }, experiment, async (given) => solve(given)),
    scores: () => store.readScores(keys.map((key) => ({ scenario: batch.scenario, key }))),
  };
}

function failAll({ lines: [{ allocations }] }) {
  return { outcomes: allocations.map(() => ({ error: 'broken gauge' })), seconds: 0 };
}

describe.each([
  ['memory', inMemory],
  ['Postgres', inPostgres],
])('a run in %s', (_, withRun) => {
  test('evaluates an allocation once, and copies it to a scenario with the same line', async () => {
    const study = await smallStudy({}, { vary: { 's0.mean': [1, 2] } });
    await withRun('sweep', study, async (run) => {
      // Both scenarios are given the line of the first.
      const { lineOf } = run.experiment;
      run.experiment.lineOf = () => lineOf({ scenario: 0 });
      const solved = [];
      function solve(assignment) {
        solved.push(...assignment.lines[0].allocations.map(String));
        return evaluateAssignment(assignment);
      }
      await (await addBatch(run, { allocations: [[1, 3]] })).work(solve);
      const allocations = [
        [2, 2],
        [1, 3],
      ];
      await (await addBatch(run, { allocations })).work(solve);
      const other = await addBatch(run, { scenario: 1, allocations });
      expect(await other.scores()).toEqual([null, null]);
      await other.work(solve);

      expect(solved).toEqual(['1,3', '2,2']);
      expect(await stateOf(run.store)).toMatchObject({ evaluations: 4n, reused: 2n, failed: 0n });
      for (const [i, { throughput }] of (await other.scores()).entries())
        expect(throughput).toBeCloseTo(exactThroughput(allocations[i]), 6);
    });
  });

  test('stores nothing of a batch that was dropped', async () => {
    await withRun('sweep', await smallStudy(), async (run) => {
      const batch = await addBatch(run, { allocations: [[1, 3]] });
      expect(await run.store.countBatches()).toBe(1);
      await run.store.dropBatches();
      await batch.work();
      expect(await batch.scores()).toEqual([null]);
      expect(await stateOf(run.store)).toMatchObject({ evaluations: 0n, roundDone: 0 });
    });
  });

  test('counts a failed variant and gives it no score, and does not count a reference', async () => {
    await withRun('sweep', await smallStudy(), async (run) => {
      await (await addBatch(run, { stage: 'reference', allocations: [[2, 2]] })).work();
      const failing = await addBatch(run, { allocations: [[1, 3]] });
      await failing.work(failAll);
      expect(await failing.scores()).toEqual([null]);
      expect(await stateOf(run.store)).toMatchObject({ evaluations: 1n, failed: 1n });
    });
  });

  test('sweeps to the best allocation of each budget', async () => {
    await withRun('sweep', await smallStudy({ budget: '3..5' }), async (run) => {
      const state = await carryOut(run, { disorderly: true });
      expect(state).toMatchObject({ status: 'completed', evaluations: BigInt(4 + 5 + 6) });
      const expected = [3, 4, 5].map((budget) => {
        const all = Array.from({ length: budget + 1 }, (_, first) => [first, budget - first]);
        const [buffers] = all.sort((a, b) => exactThroughput(b) - exactThroughput(a));
        return { budget, proven: true, best: { buffers } };
      });
      expect(await run.answers()).toMatchObject(expected);
    });
  });

  test('gives the answer of the bare search, whatever the order of batches and whoever advances it', async () => {
    const search = { budget: 4, method: 'simulation', precision: 0.02 };
    const study = await loadStudy({ stations: UNRELIABLE, search });
    const expected = answersTo(problemsOf(study)[0]);
    await withRun('optimize', study, async (run) => {
      expect(await carryOut(run, { disorderly: true })).toMatchObject({
        status: 'completed',
        cutShort: false,
      });
      expect(asJson(await run.answers())).toMatchObject(asJson(expected));
    });
  });

  test('also stores the replications of a confirmation as one result, and counts only that', async () => {
    const settings = { method: 'simulation', fit: null, seed: 1, parts: 40_000, replications: 4 };
    const buffers = [2, 2];
    const confirm = () => score(0, 'confirm', settings, [{ buffers }]);
    await withRun('optimize', await smallStudy(), async (run) => {
      run.experiment.start = confirm;
      expect(await carryOut(run, { disorderly: true })).toMatchObject({
        status: 'completed',
        evaluations: 1n,
      });
      const [key] = resultKeys(run.problems[0].line, settings, [buffers]);
      const [pooled] = await run.store.readScores([{ scenario: 0, key }]);
      expect([pooled]).toMatchObject(drive(confirm(), run.problems[0]));
      expect(Math.abs(pooled.throughput - exactThroughput(buffers))).toBeLessThan(2 * pooled.halfWidth);
    });
  });

  test('waits for one batch and no more when its time limit leaves nothing', async () => {
    // One second is less than a run keeps for closing.
    await withRun('sweep', await smallStudy({ budget: '1..40', timeLimit: '1s' }), async (run) => {
      const [first, second] = new RunningSearch(run.experiment).nextBatches(0, 2);
      expect(second).toBeDefined();
      const evaluations = BigInt(first.allocations.length);
      expect(await carryOut(run)).toMatchObject({ status: 'completed', cutShort: true, evaluations });
      expect(await run.store.countBatches()).toBe(0);
      expect((await run.answers())[0]).toMatchObject({ proven: false });
    });
  });

  test('fails with the reason of its variants if none gives a result', async () => {
    await withRun('optimize', await smallStudy(), async (run) => {
      expect(await carryOut(run, { solve: failAll })).toMatchObject({
        status: 'failed',
        error: 'no variant gave a result: broken gauge',
      });
    });
  });
});

test("a run that a page saved keeps its stations' figures when the keys of results have changed", async () => {
  const study = await smallStudy({}, { buffers: [4, 0] });
  const run = await optimizeInMemory({ study, warnings: [], command: '' }, undefined, 1);
  const summary = await summariseLocal(run);
  expect(summary.meanLevels).toHaveLength(2);
  expect(summary.baselineLeadTime).not.toBe(summary.leadTime);
  const results = Object.fromEntries(Object.entries(run.results).map(([key, result]) => [`${key}0`, result]));
  expect(await summariseLocal({ ...run, results })).toEqual(summary);
});

describe('an analysis in memory', () => {
  test.each([1, 2])(
    'on %i threads ranks the levers as the library does, and its progress only rises',
    async (threads) => {
      const line = { stations: UNRELIABLE, buffers: [2, 2] };
      const options = { method: 'simulation', precision: 0.004, plan: 2, levers: ['mean', 'mttr'] };
      const shares = [];
      const found = await analyseInMemory(
        improveInSteps(line, options),
        (share) => shares.push(share),
        threads,
      );
      expect(found).toEqual(improve(line, options));
      expect(shares).toEqual(shares.toSorted((a, b) => a - b));
      expect(shares.at(-1)).toBeCloseTo(1, 6);
    },
  );

  test('throws its own kind of error', async () => {
    const steps = improveInSteps({ stations: UNRELIABLE, buffers: [2, 2] }, { step: 2 });
    await expect(analyseInMemory(steps, () => {})).rejects.toBeInstanceOf(InputError);
  });
});
