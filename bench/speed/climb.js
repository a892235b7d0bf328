import { Effort } from '../../dist/search/effort.js';
import { optimize } from '../../dist/search/optimize.js';
import { createEvaluator } from '../../dist/solver/evaluator.js';
import { evaluateAll } from '../../dist/solver/index.js';
import { loadStudy } from '../../dist/study/load.js';
import { problemsOf } from '../../dist/study/problems.js';
import { drive } from '../../test/support/search.js';
import { reference, showSeconds } from '../measure.js';

// Both searches run on one thread from the even split, with the same simulator and the same lengths of run. Each
// new leader is judged on other random numbers, while the clock stands still.

const WITHIN = 0.003;
/** Allocations that share one drawing of the random times, for the swapping search. */
const SHARED = 200;
/** The swapping search is stopped then, which makes the ratio a lower bound. */
const MOST_SECONDS = 60;

function stopwatch({ stations, bestKnown }) {
  const judged = new Set();
  let started = performance.now();
  const seconds = () => (performance.now() - started) / 1000;
  /** The seconds so far if this leader is good enough, and otherwise null. */
  function lap(buffers) {
    if (judged.has(buffers.join())) return null;
    judged.add(buffers.join());
    const stopped = performance.now();
    const [found, known] = evaluateAll(stations, [buffers, bestKnown], {
      method: 'simulation',
      seed: 987_654,
    });
    started += performance.now() - stopped;
    return found.throughput >= known.throughput * (1 - WITHIN) ? seconds() : null;
  }
  return { lap, seconds };
}

function timeOwnSearch(problem, { lap }) {
  let reached = null;
  const post = (_scenario, [{ best }]) => {
    reached ??= lap(best.buffers);
  };
  const steps = optimize(problem, { allowance: () => null, expect: () => {}, post });
  drive(steps, problem, () => reached !== null);
  return reached ?? Number.NaN;
}

/** Tries every move of one place, takes the best, and goes on with a longer run when none gains. */
function timeSwapping(problem, { lap, seconds }) {
  const effort = new Effort(problem, problem.budgets[0], 1);
  let centre = effort.typical;
  for (const { settings } of effort.screens) {
    const evaluate = createEvaluator(problem.line, settings);
    for (let best = 1; best > 0; ) {
      const gaps = [...centre.keys()];
      const moves = gaps.flatMap((from) =>
        gaps
          .filter((to) => to !== from && centre[from] > 0)
          .map((to) => centre.with(from, centre[from] - 1).with(to, centre[to] + 1)),
      );
      const all = [centre, ...moves];
      const throughputs = [];
      for (let first = 0; first < all.length; first += SHARED)
        throughputs.push(
          ...evaluate(all.slice(first, first + SHARED)).map(({ performance }) => performance.throughput),
        );
      best = throughputs.indexOf(Math.max(...throughputs));
      centre = all[best];
      const reached = lap(centre);
      if (reached !== null) return reached;
      if (seconds() > MOST_SECONDS) return null;
    }
  }
  return Number.NaN;
}

export async function* climb() {
  for (const known of reference('allocations').filter(({ stations }) => stations.length >= 20)) {
    const [problem] = problemsOf(
      await loadStudy({ stations: known.stations, search: { budget: known.budget } }),
    );
    const [ours, swapping] = [timeOwnSearch, timeSwapping].map((time) => time(problem, stopwatch(known)));
    yield {
      measure: `Time to within 0.3% of best known, ${known.id}`,
      against: 'all-pairs swapping',
      bar: 5,
      goal: 50,
      ratio: (swapping ?? MOST_SECONDS) / ours,
      detail: `${showSeconds(ours)}, ${swapping ? showSeconds(swapping) : `not there after ${MOST_SECONDS} s`}`,
    };
  }
}
