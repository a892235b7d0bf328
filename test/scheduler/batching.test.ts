import { expect, test } from 'vitest';
import { cutIntoBatches } from '../../src/scheduler/batching.js';
import { checkLine } from '../../src/solver/model/check-line.js';
import { choiceAt } from '../../src/store/variants.js';

const SETTINGS = { method: 'simulation', fit: null, seed: 1, parts: 1 };
/** It costs next to nothing to evaluate, so time never limits a batch. */
const FREE = checkLine({ stations: [{ mean: 1, scv: 1 }] });

/** One request for each plan. */
function cutPlans({ stations, plans, each }, settingsOf = () => SETTINGS) {
  const typical = new Array(stations - 1).fill(0);
  const requests = Array.from({ length: plans }, (_, plan) => ({
    scenario: 0,
    stage: 'explore',
    settings: settingsOf(plan),
    decisions: { plan },
    allocations: new Array(each).fill(typical),
    count: each,
    typical,
  }));
  return [...cutIntoBatches(requests, () => FREE).batches];
}

const plansOf = (batch) => batch.allocations.map((_, index) => choiceAt(batch, index).decisions.plan);

test.each([
  ['lines', { stations: 2, plans: 600, each: 1 }, [250, 250, 100]],
  ['variants', { stations: 2, plans: 80, each: 500 }, new Array(20).fill(2000)],
  ['results of stations', { stations: 40, plans: 200, each: 100 }, new Array(40).fill(500)],
])('short requests are joined, up to the most %s that a batch may hold', (_, round, sizes) => {
  const batches = cutPlans(round);
  expect(batches.map(({ allocations }) => allocations.length)).toEqual(sizes);
  const plans = Array.from({ length: round.plans * round.each }, (_, index) =>
    Math.floor(index / round.each),
  );
  expect(batches.flatMap(plansOf)).toEqual(plans);
});

test('only requests with equal settings are joined', () => {
  const settingsOf = (plan) => ({ ...SETTINGS, seed: plan % 2 });
  expect(cutPlans({ stations: 2, plans: 4, each: 1 }, settingsOf).map(plansOf)).toEqual([
    [0, 2],
    [1, 3],
  ]);
});
