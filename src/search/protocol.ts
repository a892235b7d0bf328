import type { Findings } from '../solver/analysis/analyse.js';
import type { Ranking } from '../solver/analysis/improve.js';
import { pool, replicationsOf } from '../solver/simulation/replications.js';
import type { Fit, Output, Settings } from '../solver/types.js';
import type { Candidate } from './space/candidate.js';
import type { Decisions } from './space/decision.js';
import type { Allocation } from './space/space.js';
import type { ScenarioValue } from './sweep/design.js';

// A search is a generator: it yields what it wants evaluated and is resumed with the scores. It reads no clock and
// draws no random number, so replaying the stored replies rebuilds it in any process.

/**
 * Why an allocation was evaluated. `reference` marks what a run looks at beside its variants.
 * A `probe` only measures a slope, and may be over the budget. `race` is the ranking of the finalists.
 */
export type Stage = 'sweep' | 'reference' | 'probe' | 'screen' | 'race' | 'confirm';

export interface Request {
  scenario: number;
  stage: Stage;
  settings: Settings;
  /** Absent for the scenario's line as it is. */
  decisions?: Decisions;
  /** In a sampled sweep: the number of the first allocation's variant. Each further one is the next variant. */
  variant?: number;
  /** An array gets its scores back. Any other iterable is read lazily and only stored. */
  allocations: Iterable<Allocation>;
  count: number;
  /** An allocation of ordinary cost to evaluate, which sets the size of batches. */
  typical: Allocation;
  /** For a replication of a confirmation: the settings under which all of them are also stored as one result. */
  whole?: Settings;
}

export interface Figures {
  throughput: number;
  halfWidth: number | null;
  wip: number;
  leadTime: number;
}

export interface Score extends Figures {
  /** Throughput in each batch of a simulation. They are not kept for sweeps and screens. */
  batchMeans: number[];
  /** In each scenario of an ensemble. The other figures are then their weighted means. */
  members?: Score[];
  /** The reply to the analysis of its settings. */
  findings?: Findings;
  /** Only a run that is too short for its buffers is expected to fail. */
  failsAudit?: boolean;
}

/** A score is null if its variant failed, or if the time limit cut its round short. */
export type Scores = (Score | null)[];

/** Yields one round of requests at a time, and receives the scores of each request. */
export type Search<Result> = Generator<Request[], Result, Scores[]>;

export interface Rated extends Candidate {
  settings: Settings;
  throughput: number;
  halfWidth: number | null;
  /** The answers of 0.1.0 have neither. */
  wip?: number;
  leadTime?: number;
  /** In each scenario, where one plan serves several. */
  members?: Figures[];
}

export interface Alternative extends Rated {
  /** The share of the winner's throughput that this allocation loses, with its 95% half width if simulated. */
  loss: number;
  lossHalfWidth: number | null;
  tied: boolean;
}

export interface FitComparison {
  fit: Fit;
  best: Rated;
  /** The share that the recommended allocation loses against `best`, under this fit. */
  loss: number;
}

/** How far throughput is from that of the true times, as shares of it, on a few variants of a sweep. */
export interface FitError {
  fit: Fit;
  method: Settings['method'];
  variants: number;
  /** The mean that comes from the fit, and that from the decomposition. The latter is null for any other method. */
  ofFit: number;
  ofMethod: number | null;
  /** The mean of both together, and the one furthest from 0. */
  mean: number;
  worst: number;
  /** The mean 95% half width that the simulations leave in one such difference. */
  halfWidth: number;
}

/** What a search knows of the allocations near its answer. */
export interface Assurance {
  /** Every move of one place, or so many of the search's finalists. */
  among: 'moves' | 'finalists';
  count: number;
  /** None of them gains more than this share, at this confidence, which is 1 without noise. */
  gain: number;
  confidence: number;
}

export interface Answer {
  scenario: number;
  budget: number;
  best: Rated;
  /** Every allocation was solved exactly, or only one was possible. */
  proven: boolean;
  /** False while the search may still change its mind. */
  final: boolean;
  alternatives: Alternative[];
  baseline: Rated | null;
  evenSplit: Rated | null;
  fits: FitComparison[];
  /** In a sweep with the true times among its fits. */
  fitErrors?: FitError[];
  /** In a sampled sweep: the variant that `best` belongs to, and the highest throughputs, falling. Older runs lack those. */
  sampled?: { variant: number; values: ScenarioValue[]; leading?: number[] };
  /** Where nothing is random and tasks move: no assignment has a shorter cycle time. */
  cycleBound?: number;
  /** For a range of `maxMoves`: the best plan within each. */
  byMoves?: ({ maxMoves: number } & Pick<Answer, 'best' | 'proven' | 'meetsCaps'>)[];
  /** For a target: allocations of other sizes, by rising cost, to show how throughput rises toward it. */
  curve?: Rated[];
  insights?: Insights;
  assurance?: Assurance;
  /** The times that a thorough search went over the problem. */
  passes?: number;
  /** For each scenario of an ensemble, its own best plan. That has `members` unless a time limit left no room. */
  ownBests?: (Rated | null)[];
  uncertainty?: Uncertainty;
  /** With uncertain inputs the caps hold for the mean over the draws, which the figures of `best` do not show. */
  meetsCaps?: boolean;
  /** How often the plan had to meet the demand, how often it does, and the mean throughput that was aimed at for that. */
  chance?: { wanted: number; reached: number; target: number };
  warnings: string[];
}

export interface Range {
  mean: number;
  p05: number;
  p50: number;
  p95: number;
}

/** The throughput with one uncertain input at its lower end, and at its upper. */
export interface Driven {
  key: string;
  low: number;
  high: number;
}

export interface Uncertainty {
  /** Of long-run throughput, and of the share that the plan gains over today's line. */
  range: Range;
  gainRange: Range | null;
  drivers: Driven[];
  /** The plan's regret with an input at its worse end, or the share by which it then misses the target. The largest comes first. */
  worthMeasuring: { key: string; loss: number }[];
}

/** One for each budget, or a single one. Null where nothing could be evaluated. */
export type Answers = (Answer | null)[];

/** A time limit may leave out any of them. */
export interface Insights {
  tradeOff: Rated[];
  /** The answer with each thing that it did not buy. */
  passedOver?: Rated[];
  ranking?: Ranking;
  output?: Output;
  baselineOutput?: Output;
  /** `gainHalfWidth` is that of the answer's gain over today, from the same observations. */
  data?: { inputHalfWidth: number; timeMore: string; gainHalfWidth: number | null };
}

/** All of the candidates have the same decisions. */
export function* score(
  scenario: number,
  stage: Stage,
  settings: Settings,
  candidates: readonly Candidate[],
): Search<Scores> {
  const allocations = candidates.map(({ buffers }) => buffers);
  const { decisions } = candidates[0];
  const request = {
    scenario,
    stage,
    settings,
    decisions,
    allocations,
    count: allocations.length,
    typical: allocations[0],
  };
  const replications = replicationsOf(settings);
  if (replications[0] === settings) return (yield [request])[0];
  const filing = stage === 'confirm' && { stage: 'reference' as const, whole: settings };
  const runs = yield replications.map((own) => ({ ...request, ...filing, settings: own }));
  return allocations.map((_, i) => {
    // A time limit may have cut some short. All are equally long, so the first one's audit stands for all.
    const done = runs.flatMap((scores) => scores[i] ?? []);
    return done.length > 0 ? { ...pool(done), failsAudit: done[0].failsAudit } : null;
  });
}

/** Only the few that are compared in pairs need them. */
export function keepsBatchMeans(stage: Request['stage']): boolean {
  return stage !== 'sweep' && stage !== 'screen';
}
