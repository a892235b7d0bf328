import { likelyParts } from '../solver/simulation/affordable-length.js';
import type { Assessment } from './chance.js';
import { Scorer } from './effort/scorer.js';
import { Simulations, STREAMS } from './effort/simulations.js';
import { measureSpread, quantileOf, type UncertainLines } from './ensemble/range.js';
import { outputsOf } from './explain/output.js';
import { inMember, type Problem } from './problem.js';
import type { Rated, Search } from './protocol.js';

// How often a plan meets what is asked of it.

/** By the good parts in each simulated horizon. */
export function* assessOutput(problem: Problem, plan: Rated): Search<Assessment[] | null> {
  const outputs = yield* outputsOf(problem, plan);
  if (!outputs) return null;
  return outputs.map(({ chance, demand, assured = 0 }, member) => {
    const { throughput } = plan.members ? inMember(plan, member) : plan;
    return { chance: chance ?? 0, throughput, needed: (throughput * (demand ?? 0)) / Math.max(1, assured) };
  });
}

/** By the long-run throughput in each draw of the uncertain inputs. `plan` has its mean over the draws of the search. */
export function* assessRange(
  nominal: Problem,
  lines: UncertainLines,
  plan: Rated,
): Search<Assessment[] | null> {
  const { line, simulatedBy, planning } = nominal;
  const target = nominal.target as number;
  const runs = new Simulations(nominal, plan.buffers);
  const parts = likelyParts(line, simulatedBy, plan.buffers, runs.precision);
  const scorer =
    'seed' in plan.settings
      ? runs.simulation(STREAMS.confirmation, parts)
      : new Scorer(nominal, plan.settings, plan.buffers);
  const [own] = yield* scorer.rate([plan], 'reference');
  const spread = own && (yield* measureSpread(lines, own));
  if (!spread) return null;
  const { throughputs } = spread;
  const assured = quantileOf(throughputs, 1 - (planning.chance as number));
  const share = throughputs.filter((throughput) => throughput >= target).length / throughputs.length;
  // Between two draws, the quantile says more exactly whether the chance is reached.
  const wanted = planning.chance as number;
  const chance =
    assured >= target ? Math.max(share, wanted) : Math.min(share, wanted - 0.5 / throughputs.length);
  return [{ chance, throughput: plan.throughput, needed: (plan.throughput * target) / assured }];
}
