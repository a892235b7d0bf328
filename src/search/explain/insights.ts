import type { Findings } from '../../solver/analysis/analyse.js';
import { bootstrapHalfWidth, hasObservations, typedMeans } from '../../solver/analysis/input-error.js';
import { secondsPerPart } from '../../solver/engines/table.js';
import { effortFor } from '../../solver/options.js';
import { fewestParts } from '../../solver/simulation/run-length.js';
import type { Analysis, LeverGroup } from '../../solver/types.js';
import { carryAnalysis } from '../effort/carry-analysis.js';
import { type Deadline, SPARE_SECONDS } from '../effort/deadline.js';
import type { Effort } from '../effort/effort.js';
import { fitRoles } from '../effort/fit-roles.js';
import { inParallel } from '../parallel.js';
import { inLead, lineOf, type Problem, withLineOf } from '../problem.js';
import type { Answer, Insights, Rated, Search } from '../protocol.js';
import type { Candidate } from '../space/candidate.js';
import { movesIn } from '../space/decision.js';
import { costOf } from '../space/space.js';
import type { Strategy } from '../strategies/strategy.js';
import { outputAnalysis } from './output.js';
import { ratePassedOver } from './passed-over.js';
import { MOST_TRADE_OFF_SECONDS, traceTradeOff } from './trade-off.js';

// What a planner wants to know beside the answer. None of it changes the answer, so it is filed as references.

/** Estimated work at the default precision. */
const SECONDS = { levers: 3, observations: 0.5 };
/** A thorough search keeps this many times the longest analysis's work for them all. */
const RESERVE_FACTOR = 4;
/** Of a station's levers, and of the second run of the best. */
const RUNS_PER_STATION = 10;
/** A line has about as many buffers as machines to add, and four stepped levers for each. The longest analysis comes first. */
const LEVER_SHARES: [LeverGroup, number][] = [
  ['stepped', 0.55],
  ['counted', 0.225],
  ['buffers', 0.225],
];
const FEWEST_LEVER_PARTS = 30_000;

interface InsightTask {
  problem: Problem;
  effort: Effort;
  deadline: Deadline;
  best: Rated;
  /** The best, and then today's line if it was evaluated. */
  plans: Candidate[];
}

/** The work to keep for them. */
export function insightSeconds({ line }: Problem, withAdvice: boolean): number {
  if (withAdvice) return RESERVE_FACTOR * (SPARE_SECONDS + MOST_TRADE_OFF_SECONDS);
  return hasObservations(line) ? RESERVE_FACTOR * (SPARE_SECONDS + SECONDS.observations) : 0;
}

/** The advice is the levers, the trade-off with lead time, and the trials of what was not bought. */
export function* gatherInsights(
  { problem, strategy, deadline }: { problem: Problem; strategy: Strategy; deadline: Deadline },
  { best, baseline }: Answer,
  withAdvice: boolean,
): Search<Insights> {
  const scope = { cost: costOf(problem.space, best.buffers), budgetCount: 1, fit: fitRoles(problem).main };
  const effort = strategy.effortFor(withLineOf(problem, best), scope);
  // Levers and output are those of one line. What was not bought is judged as the plan was.
  const lead = inLead(problem, best);
  const task = {
    problem: lead.problem,
    effort,
    deadline,
    best: lead.plan,
    plans: baseline ? [best, baseline] : [best],
  };
  const judged = { ...task, problem: problem.uncertainty?.sampled ?? problem, best };
  const hasOneLine = !problem.ensemble && !problem.uncertainty && problem.planning.chance === null;
  const parts = yield* inParallel([
    ...(withAdvice ? [rankLevers(task)] : []),
    simulateOutput(task),
    estimateInputUncertainty(task),
    ...(withAdvice && hasOneLine ? [tradeOffOf(task)] : []),
    ...(withAdvice ? [passedOverOf(judged)] : []),
  ]);
  return Object.assign({ tradeOff: [] }, ...parts);
}

/** The findings for each plan. There are none if the time limit leaves no room. */
function* analyse(
  task: InsightTask,
  analysis: Analysis,
  plans: Candidate[],
): Search<(Findings | undefined)[]> {
  const { problem, effort, deadline } = task;
  if (!deadline.hasSpareTimeFor(analysis.seconds)) return [];
  return yield* carryAnalysis(problem, analysis, plans, { simulations: effort });
}

function* tradeOffOf(task: InsightTask): Search<Partial<Insights>> {
  return { tradeOff: yield* traceTradeOff(task, task.best) };
}

function* passedOverOf(task: InsightTask): Search<Partial<Insights>> {
  return { passedOver: yield* ratePassedOver(task, task.best) };
}

function* rankLevers(task: InsightTask): Search<Partial<Insights>> {
  const { problem, effort, best } = task;
  const line = lineOf(problem, best.decisions);
  const parts = Math.max(FEWEST_LEVER_PARTS, fewestParts(line, best.buffers));
  const eachRun = parts * secondsPerPart(line, problem.simulatedBy).alone;
  const seconds = Math.min(
    SECONDS.levers * Math.max(1, effortFor(effort.precision)),
    RUNS_PER_STATION * line.stations.length * eachRun,
  );
  const found = yield* inParallel(
    LEVER_SHARES.map(([kinds, share]) =>
      analyse(task, { about: 'levers', kinds, seconds: share * seconds }, [best]),
    ),
  );
  const rankings = found.map(([findings]) => findings?.ranking);
  const [stepped] = rankings;
  if (!stepped) return {};
  const levers = rankings.flatMap((ranking) => ranking?.levers ?? []);
  return { ranking: { ...stepped, levers: levers.sort((a, b) => b.gain - a.gain) } };
}

function* simulateOutput(task: InsightTask): Search<Partial<Insights>> {
  const { problem, best, plans } = task;
  if (!problem.planning.output) return {};
  const [own, today] = yield* analyse(task, outputAnalysis(problem, best), plans);
  return { output: own?.output, baselineOutput: today?.output };
}

/** A bootstrap of the observed times, which are resampled alike for the plan and for today's line. */
function* estimateInputUncertainty(task: InsightTask): Search<Partial<Insights>> {
  // A station whose tasks change keeps only the mean and variance of its readings, so an interval would be too narrow.
  if (movesIn(task.best.decisions).length > 0) return {};
  const [own, today] = yield* inParallel(task.plans.map((plan) => resample(task, plan)));
  const observed = own ?? today;
  if (!observed) return {};
  // An option may have replaced all of the plan's observed times.
  const throughputs = own?.throughputs ?? observed.throughputs.map(() => task.best.throughput);
  const gains = today && throughputs.map((throughput, i) => throughput / today.throughputs[i]);
  return {
    data: {
      inputHalfWidth: bootstrapHalfWidth(throughputs, observed),
      timeMore: (today ?? observed).station,
      gainHalfWidth: gains ? bootstrapHalfWidth(gains, observed) : null,
    },
  };
}

function* resample(task: InsightTask, plan: Candidate): Search<Findings['resamplings']> {
  const { problem, effort } = task;
  const line = lineOf(problem, plan.decisions);
  if (!hasObservations(line)) return undefined;
  const seconds = effortFor(effort.precision) * SECONDS.observations;
  const [findings] = yield* analyse(
    task,
    { about: 'observations', typed: typedMeans(line, problem.line), seconds },
    [plan],
  );
  return findings?.resamplings;
}
