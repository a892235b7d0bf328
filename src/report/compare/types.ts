import type { WorkingTime } from '../../solver/model/working-time.js';
import type { RunStatus } from '../../store/runs.js';
import type { RunKind, SizeUnit } from '../../study/types.js';
import type { TimeUnit } from '../format.js';
import type { AllocationSummary } from '../scenario-summary.js';

export interface ComparedRun {
  run: string;
  name: string;
  kind: RunKind;
  status: RunStatus;
  createdAt: string;
  timeUnit: TimeUnit;
  sizeUnit: SizeUnit | null;
}

/** A best plan with its figures in one scenario. */
export interface ScenarioPlan extends AllocationSummary {
  scenario: string;
  /** The name of each buffer's link. */
  links: string[];
  workingTime: WorkingTime | null;
}

/** An input that differs between two studies. It is null in a study that does not have it. */
export interface ChangedInput {
  /** As `--set` takes it, or else its path in a study file. */
  key: string;
  from: unknown;
  to: unknown;
}

export interface ThroughputChange {
  from: number;
  to: number;
  /** A share of `from`. Null if only one of the runs has units. */
  change: number | null;
  /** Of `change`, at 95%. Null unless a figure is simulated, or is the best of another sample. */
  halfWidth: number | null;
}

export interface ScenarioComparison {
  /** Its label in the later run. */
  scenario: string;
  throughput: ThroughputChange;
  /** `stands` says that the earlier plan is the later run's best, or is tied with it. */
  plan: { from: ScenarioPlan; to: ScenarioPlan; stands: boolean };
}

/** The JSON document of `compare`. With several scenarios, the top level repeats the one that did worst. */
export interface RunComparison {
  from: ComparedRun;
  to: ComparedRun;
  /** These three are null if the runs have no scenario in common. */
  scenario: string | null;
  throughput: ThroughputChange | null;
  plan: ScenarioComparison['plan'] | null;
  changed: ChangedInput[];
  /** All that both runs have a plan for. */
  scenarios: ScenarioComparison[];
  warnings: string[];
}
