import { isExact } from '../../solver/methods/table.js';
import { limitWarnings, toAlternative, toAnswer, toFitComparison } from '../answer.js';
import { isAnyContradicted } from '../effort/regime.js';
import { Scorer } from '../effort/scorer.js';
import { Objective } from '../goal/objective.js';
import type { Problem, Sample } from '../problem.js';
import type { Answer, FitComparison, Rated, Search } from '../protocol.js';
import { buffersOnly } from '../space/candidate.js';
import { evenSplit, isPriced } from '../space/space.js';
import { measureFitErrors } from './fit-errors.js';
import { sweepSettings } from './settings.js';
import { checkedInSample, todaysSettings } from './sweep.js';

/** More are kept than shown, so that the rule for ties has the tied ones to choose from. */
export const LEADERS_KEPT = 24;

const CONTRADICTED =
  'a short run of single parts contradicts the flow that this sweep used, so its figures may be wrong; use --method simulation, or optimize';

/** What a sweep has stored of one scenario. */
export interface Swept {
  /** For each of `sweepSettings`, the best few of each budget. */
  leaders: (Rated & { budget: number; ordinal: number })[][];
  final: boolean;
  cutShort: boolean;
  anyFailed: boolean;
}

/** The best so far for each budget. Its requests are for results that are stored, if they exist at all. */
export function* sweepAnswers(problem: Problem, swept: Swept): Search<Answer[]> {
  const { sample } = problem;
  const answers = yield* sample ? bestOfSample(problem, sample, swept) : bestOfGrid(problem, swept);
  const last = answers.at(-1);
  if (last && swept.final && problem.withTrueTimes) last.fitErrors = yield* measureFitErrors(problem);
  return answers;
}

/** A sample has one answer, since the best variants of two budgets differ in more than their buffers. */
function* bestOfSample(problem: Problem, sample: Sample, { leaders, final }: Swept): Search<Answer[]> {
  const ranked = leaders[0].toSorted((a, b) => b.throughput - a.throughput || a.ordinal - b.ordinal);
  const [best] = ranked;
  if (!best) return [];
  const leading = ranked.slice(0, LEADERS_KEPT).map(({ throughput }) => throughput);
  const sampled = { variant: best.ordinal, values: sample.valuesAt(best.ordinal), leading };
  const layouts = final ? checkedInSample(problem).map(buffersOnly) : [];
  const checked = yield* new Scorer(problem, best.settings, best.buffers).rate(layouts, 'reference');
  const warnings = (yield* isAnyContradicted(problem, checked)) ? [CONTRADICTED] : [];
  return [toAnswer(problem, best.budget, best, { final, sampled, warnings })];
}

function* bestOfGrid(problem: Problem, swept: Swept): Search<Answer[]> {
  const { line, space, budgets, today } = problem;
  const objective = new Objective(problem, budgets.at(-1));
  const { final, cutShort } = swept;
  const wanted = budgets.map((budget) => evenSplit(space, budget));
  const scorers = sweepSettings(problem).map((settings) => new Scorer(problem, settings, wanted[0]));
  const ranked = swept.leaders.map((leaders) => rankByBudget(objective, leaders, final));
  const references = yield* scorers[0].rateEach(wanted.map(buffersOnly), 'reference');
  const baseline = yield* rateToday(scorers[0]);

  function* compareFits(best: Rated, step: number): Search<FitComparison[]> {
    const fits: FitComparison[] = [];
    for (const [index, scorer] of scorers.entries()) {
      const [own] = ranked[index][step];
      const { fit } = scorer.settings;
      const [recommended] = yield* scorer.rate([best], 'reference');
      if (fit && own && recommended) fits.push(toFitComparison(objective, fit, own, recommended));
    }
    return fits;
  }

  const answers: Answer[] = [];
  for (const [step, budget] of budgets.entries()) {
    // The first variants of a sweep crowd all places into the last buffers, so an even split may beat them all.
    const even = cutShort ? references[step] : null;
    const rivals = ranked[0][step].filter(({ buffers }) => buffers.join() !== even?.buffers.join());
    const [best, ...others] = even ? objective.rank([even, ...rivals]) : rivals;
    if (!best) continue;
    const uncompared = final && today && !baseline && !cutShort;
    answers.push(
      toAnswer(problem, budget, best, {
        proven: final && !swept.anyFailed && !cutShort && isExact(line, best.settings),
        final,
        // A sweep does not rank its leaders in a run of their own, so any whose interval holds the winner counts as tied.
        alternatives: others.map((other) =>
          toAlternative(
            other,
            objective.lossOf(other, best),
            other.halfWidth && other.halfWidth / best.throughput,
          ),
        ),
        baseline,
        evenSplit: references[step],
        fits: scorers.length > 1 && step === budgets.length - 1 ? yield* compareFits(best, step) : [],
        warnings: uncompared
          ? [`${best.settings.method} could not evaluate today's buffers, so they are not compared`]
          : [],
      }),
    );
  }
  const last = answers.at(-1);
  if (last && final) last.warnings.push(...(yield* limitWarnings(problem, last.best)));
  const compared = [...references, baseline].filter((one) => one !== null);
  if (last && final && (yield* isAnyContradicted(problem, compared))) last.warnings.push(CONTRADICTED);
  return answers;
}

function* rateToday({ problem, settings }: Scorer): Search<Rated | null> {
  const { today } = problem;
  if (!today) return null;
  const scorer = new Scorer(problem, todaysSettings(problem, today, settings), today);
  const [rated] = yield* scorer.rateEach([buffersOnly(today)], 'reference');
  return rated;
}

function rankByBudget(objective: Objective, leaders: Swept['leaders'][number], final: boolean): Rated[][] {
  const { space, budgets } = objective.problem;
  let cheaper: Rated[] = [];
  return budgets.map((budget) => {
    const own = leaders.filter((leader) => leader.budget === budget);
    const mayLeaveSome = !objective.spendsAll || isPriced(space) || (own.length === 0 && final);
    cheaper = objective.rank(mayLeaveSome ? [...own, ...cheaper] : own).slice(0, LEADERS_KEPT);
    return cheaper;
  });
}
