import { leastOutputSeconds } from '../../solver/analysis/output.js';
import { checkOptions, effortFor } from '../../solver/options.js';
import type { Analysis, Output } from '../../solver/types.js';
import { carryAnalysis } from '../effort/carry-analysis.js';
import { inParallel } from '../parallel.js';
import { lineOf, type Problem, scenariosIn } from '../problem.js';
import type { Search } from '../protocol.js';
import type { Candidate } from '../space/candidate.js';

/** Estimated work at the default precision. A chance that decides on a plan must be known more closely. */
const SECONDS = { shown: 0.5, deciding: 2 };

/** The simulation of the horizons, for a problem that has one. */
export function outputAnalysis(problem: Problem, { decisions }: Candidate): Analysis {
  const { planning, simulatedBy, options, uncertainty } = problem;
  const output = planning.output as NonNullable<typeof planning.output>;
  const chance = uncertainty ? null : planning.chance;
  const least = leastOutputSeconds(lineOf(problem, decisions), simulatedBy, output.horizon);
  const wanted =
    effortFor(checkOptions(options).precision) * (chance === null ? SECONDS.shown : SECONDS.deciding);
  return { about: 'output', ...output, ...(chance !== null && { chance }), seconds: Math.max(wanted, least) };
}

/** One for each scenario. Null if a time limit cut any short. */
export function* outputsOf(problem: Problem, plan: Candidate): Search<Output[] | null> {
  const outputs = yield* inParallel(
    scenariosIn(problem).map(function* (own) {
      const [findings] = yield* carryAnalysis(own, outputAnalysis(own, plan), [plan]);
      return findings?.output;
    }),
  );
  return outputs.every((output) => output !== undefined) ? outputs : null;
}
