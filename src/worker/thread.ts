import type { Allocation } from '../search/space/space.js';
import { analyse } from '../solver/analysis/analyse.js';
import { createEvaluator, type Evaluator } from '../solver/evaluator.js';
import type { Line } from '../solver/model/line.js';
import type { Settings } from '../solver/types.js';
import { failureOutcome, type Outcome, successOutcome } from '../store/outcome.js';
import { lineSampler } from '../study/sample-lines.js';

// The code that runs in a worker's threads. Solving on the main thread would starve the job's lock.

export interface Assignment {
  settings: Settings;
  lines: AssignedLine[];
  /** That of the run's sample, if it has one. */
  recipe?: string;
  keepBatchMeans: boolean;
}

export interface AssignedLine {
  /** Stands for the line and settings together. */
  evaluatorKey: string;
  /** A sampled variant comes as its number, since it takes less to build its line than to send it. */
  line: Line | number;
  allocations: Allocation[];
}

export interface Evaluated {
  /** Line by line, and for each in the order of its allocations. */
  outcomes: Outcome[];
  seconds: number;
}

/** Fitting a line can cost more than solving it, and batches of one request come in a row. */
let last: { key: string; evaluator: Evaluator } | undefined;
let lastSample: { recipe: string; lineAt(variant: number): Line } | undefined;

export default function evaluateAssignment(assignment: Assignment): Evaluated {
  const started = performance.now();
  const outcomes = assignment.lines.flatMap((assigned) => evaluateSome(assignment, assigned));
  return { outcomes, seconds: (performance.now() - started) / 1000 };
}

/** If one variant throws, each is tried again alone, so that only the faulty ones fail. */
function evaluateSome(assignment: Assignment, assigned: AssignedLine): Outcome[] {
  const { settings } = assignment;
  const { evaluatorKey: key, allocations } = assigned;
  try {
    const line = lineOf(assignment, assigned);
    if (last?.key !== key) last = { key, evaluator: createEvaluator(line, settings) };
    return last.evaluator(allocations).map(({ performance, batchMeans }, i) => ({
      ...successOutcome(performance, assignment.keepBatchMeans ? batchMeans : []),
      ...('analysis' in settings &&
        settings.analysis && {
          findings: JSON.stringify(analyse(line, allocations[i], settings, settings.analysis)),
        }),
    }));
  } catch (error) {
    if (allocations.length > 1)
      return allocations.flatMap((allocation) =>
        evaluateSome(assignment, { ...assigned, allocations: [allocation] }),
      );
    return [failureOutcome(error instanceof Error ? error.message : String(error))];
  }
}

function lineOf({ recipe = '' }: Assignment, { line }: AssignedLine): Line {
  if (typeof line !== 'number') return line;
  if (lastSample?.recipe !== recipe) lastSample = { recipe, lineAt: lineSampler(JSON.parse(recipe)) };
  return lastSample.lineAt(line);
}
