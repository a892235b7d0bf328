import { countsIn } from '../search/goal/plan-facts.js';
import { planCost, profitOf, purchasesOf, upkeepOf } from '../search/goal/planning.js';
import type { Problem, Sample } from '../search/problem.js';
import type { Request } from '../search/protocol.js';
import type { Candidate } from '../search/space/candidate.js';
import type { Decisions } from '../search/space/decision.js';
import { type Allocation, budgetFor } from '../search/space/space.js';
import { type ScenarioValue, variantLabel } from '../search/sweep/design.js';
import type { Line } from '../solver/model/line.js';
import { palletsOf } from '../solver/model/shorthands.js';
import { isMachine, machineCount } from '../solver/model/station.js';
import { sum } from '../solver/numeric/sums.js';
import type { NewResult } from './outcome.js';
import { storable, storableKeys } from './text.js';

// A variant is one allocation on one line. This file alone knows how a request names its line, and it gives the
// columns of a result that come from the study and not from the solver.

/** The fields of a request, or of a batch, that name its line. */
export type LineChoice = Pick<Request, 'scenario' | 'decisions' | 'variant'>;
export type LineOf = (choice: LineChoice) => Line;

/** The lines of a run. */
export interface Lines {
  /** For a sampled variant it gives the equipment alone, since only the thread that solves it needs its line. */
  lineOf: LineOf;
  sample?: Sample;
}

/** Those of a request or a batch. A batch that joins several requests lists the decisions of each allocation. */
export type LineChoices = LineChoice & { decisionsOfEach?: (Decisions | null)[] };

/** `first` is the position of the first allocation in its request. */
type Variants = LineChoices & { first: number; allocations: Allocation[] };

export interface Variant {
  ordinal: number;
  buffers: Allocation;
  total: number;
  cost: number;
  budget: number;
}

/** The columns of a result that are null where it has its scenario's line as it is. */
export interface OwnLine {
  options: string[];
  pallets: number | null;
  counts: Record<string, number>;
  machines: number[];
}

/** What a sampled variant has in place of its scenario's. */
interface OwnValues {
  label: string;
  settings: ScenarioValue[];
}

export function lineChoiceOf({ scenario, decisions }: LineChoice): LineChoice {
  return { scenario, decisions };
}

/** That of the allocation at this position in a request or a batch. */
export function choiceAt(choices: LineChoices, index: number): LineChoice {
  const { scenario, variant, decisions, decisionsOfEach } = choices;
  if (variant !== undefined) return { scenario, variant: variant + index };
  return { scenario, decisions: decisionsOfEach?.[index] ?? decisions };
}

/** A search asks only about lines that can run. */
export function chosenLine(problem: Problem, { decisions, variant }: Omit<LineChoice, 'scenario'>): Line {
  const { sample, lineWith } = problem;
  return sample && variant !== undefined ? sample.equipmentAt(variant) : (lineWith(decisions) as Line);
}

/** A sampled run has one problem. */
export function linesOf(problems: readonly Problem[]): Lines {
  return { lineOf: (choice) => chosenLine(problems[choice.scenario], choice), sample: problems[0].sample };
}

function candidateAt(batch: Variants, index: number): Candidate {
  return { buffers: batch.allocations[index], decisions: choiceAt(batch, index).decisions };
}

export function describeVariant(
  { planning, space, budgets }: Problem,
  batch: Variants,
  index: number,
): Variant {
  const candidate = candidateAt(batch, index);
  const { buffers } = candidate;
  const cost = planCost(planning, space, candidate);
  return {
    ordinal: batch.first + index,
    buffers,
    total: sum(buffers),
    cost,
    budget: budgetFor(budgets, cost),
  };
}

/** Null if the variant failed, or if the study has no economics. */
export function profitOfVariant(problem: Problem, batch: Variants, result: NewResult): number | null {
  const { index, line, outcome } = result;
  if (!problem.planning.economics || 'error' in outcome) return null;
  const { variant } = choiceAt(batch, index);
  const planning = (variant !== undefined && problem.sample?.planningAt(variant)) || problem.planning;
  return profitOf(planning, outcome, upkeepOf(planning, candidateAt(batch, index), line));
}

export function describeOwnLine(problem: Problem, batch: Variants, result: NewResult): OwnLine | null {
  const { planning } = problem;
  const { index, line } = result;
  const { decisions, variant } = choiceAt(batch, index);
  if (!decisions && (variant === undefined || line === problem.line)) return null;
  return {
    options: purchasesOf(planning, decisions).map(({ name }) => storable(name)),
    pallets: palletsOf(line),
    counts: storableKeys(countsIn(planning, line)),
    machines: machinesOf(line),
  };
}

export function describeOwnValues({ sample }: Problem, batch: Variants, index: number): OwnValues | null {
  const { variant } = choiceAt(batch, index);
  if (!sample || variant === undefined) return null;
  return { label: variantLabel(variant), settings: storableValues(sample.valuesAt(variant)) };
}

/** At each station; 0 for arrivals. */
export function machinesOf({ stations }: Line): number[] {
  return stations.map((station) => (isMachine(station) ? machineCount(station) : 0));
}

export function storableValues(values: ScenarioValue[]): ScenarioValue[] {
  return values.map(({ key, value, text }) => ({ key: storable(key), value, text: storable(text) }));
}
