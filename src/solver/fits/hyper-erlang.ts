import { logGamma } from '../numeric/log-gamma.js';
import { mean as average, indexOfLargest, sum } from '../numeric/sums.js';
import { series } from '../phase-type.js';
import type { PhaseType } from '../types.js';

// A mixture of Erlang branches by maximum likelihood. Each EM step also deals the phases out among the branches,
// and the number of branches is chosen by the Bayesian information criterion.

const MOST_BRANCHES = 4;
const MOST_STEPS = 300;
const SETTLED = 1e-8;
/** Samples within this ratio of one another are pooled, so the cost does not grow with their number. */
const BIN_RATIO = 1.01;
/** An Erlang has no density at 0, so times below this share of the mean count as this. */
const SHORTEST = 1e-6;

/** A share of the samples, with their mean and the mean of their logarithms. */
interface Pool {
  share: number;
  mean: number;
  meanLog: number;
}

type Branch = Pool & { phases: number };

export function fitHyperErlang(samples: ArrayLike<number>, mean: number, maxPhases: number): PhaseType {
  const bins = binSamples(samples);
  const fits = Array.from({ length: Math.min(MOST_BRANCHES, maxPhases, bins.length) }, (_, fewer) =>
    maximise(bins, fewer + 1, maxPhases),
  );
  const criteria = fits.map(
    ({ branches, likelihood }) =>
      2 * samples.length * likelihood - 3 * branches.length * Math.log(samples.length),
  );
  const { branches } = fits[indexOfLargest(criteria)];

  const scale = mean / sum(branches.map((branch) => branch.share * branch.mean));
  const eachPhase = (value: (branch: Branch, phase: number) => number): number[] =>
    branches.flatMap((branch) => Array.from({ length: branch.phases }, (_, phase) => value(branch, phase)));
  return series(
    eachPhase(({ share }, phase) => (phase === 0 ? share : 0)),
    eachPhase((branch) => branch.phases / (branch.mean * scale)),
    eachPhase(({ phases }, phase) => (phase < phases - 1 ? 1 : 0)),
  );
}

/** In rising order, and in units of the samples' mean. */
function binSamples(samples: ArrayLike<number>): Pool[] {
  const unit = average(samples);
  const bins = new Map<number, { count: number; total: number; totalLog: number }>();
  for (let i = 0; i < samples.length; i++) {
    const time = Math.max(SHORTEST, samples[i] / unit);
    const index = Math.floor(Math.log(time) / Math.log(BIN_RATIO));
    const bin = bins.get(index) ?? { count: 0, total: 0, totalLog: 0 };
    bin.count++;
    bin.total += time;
    bin.totalLog += Math.log(time);
    bins.set(index, bin);
  }
  return [...bins.values()]
    .map(({ count, total, totalLog }) => ({
      share: count / samples.length,
      mean: total / count,
      meanLog: totalLog / count,
    }))
    .sort((a, b) => a.mean - b.mean);
}

function maximise(
  bins: Pool[],
  branchCount: number,
  maxPhases: number,
): { branches: Branch[]; likelihood: number } {
  // Each branch starts with a run of neighbouring bins.
  let memberships = bins.map((_, bin): number[] =>
    Array.from({ length: branchCount }, (_, branch) =>
      Number(branch === Math.floor((bin * branchCount) / bins.length)),
    ),
  );
  let best = { branches: [] as Branch[], likelihood: Number.NEGATIVE_INFINITY };
  for (let step = 0; step < MOST_STEPS; step++) {
    const branches = dealPhases(poolBranches(bins, memberships), maxPhases);
    const constants = branches.map(
      ({ share, mean, phases }) => Math.log(share) + phases * Math.log(phases / mean) - logGamma(phases),
    );
    let likelihood = 0;
    memberships = bins.map((bin) => {
      const logs = branches.map(
        ({ mean, phases }, k) => constants[k] + (phases - 1) * bin.meanLog - (phases * bin.mean) / mean,
      );
      const largest = Math.max(...logs);
      const densities = logs.map((log) => Math.exp(log - largest));
      const total = sum(densities);
      likelihood += bin.share * (largest + Math.log(total));
      return densities.map((density) => density / total);
    });
    if (likelihood < best.likelihood + SETTLED) break;
    best = { branches, likelihood };
  }
  return best;
}

function poolBranches(bins: Pool[], memberships: number[][]): Pool[] {
  const pools = memberships[0].map((_, branch) => {
    const weighted = (value: (bin: Pool) => number): number =>
      bins.reduce((total, bin, i) => total + bin.share * memberships[i][branch] * value(bin), 0);
    const share = weighted(() => 1);
    return {
      share,
      mean: weighted((bin) => bin.mean) / share,
      meanLog: weighted((bin) => bin.meanLog) / share,
    };
  });
  return pools.filter(({ share }) => share > 1e-12);
}

/** Each further phase gains less likelihood than the one before, so dealing them greedily is optimal. */
function dealPhases(pools: Pool[], maxPhases: number): Branch[] {
  const branches = pools.map((pool) => ({ ...pool, phases: 1 }));
  for (let used = branches.length; used < maxPhases; used++) {
    const gains = branches.map(
      ({ share, mean, meanLog, phases }) =>
        share * ((phases + 1) * Math.log1p(1 / phases) - 1 + meanLog - Math.log(mean)),
    );
    const neediest = indexOfLargest(gains);
    if (gains[neediest] <= 0) break;
    branches[neediest].phases++;
  }
  return branches;
}
