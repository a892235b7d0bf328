export const METHODS = ['auto', 'moon-shin', 'window', 'exact', 'simulation'] as const;
export type Method = (typeof METHODS)[number];
/** A method that does the work itself; `auto` resolves to one of these. */
export type ConcreteMethod = Exclude<Method, 'auto'>;

export const FITS = ['two-moment', 'coxian', 'three-moment', 'hyper-erlang'] as const;
export type Fit = (typeof FITS)[number];

export const DISTRIBUTIONS = [
  'exponential',
  'deterministic',
  'erlang',
  'hyperexponential',
  'lognormal',
  'gamma',
  'weibull',
] as const;
export type Distribution = (typeof DISTRIBUTIONS)[number];

/** The time to absorption of a Markov chain that starts in `alpha` and moves by `generator`. */
export interface PhaseType {
  alpha: number[];
  generator: number[][];
}

/** A station as users describe it. All times are in one unit. */
export interface StationInput {
  name?: string;
  mean?: number;
  rate?: number;
  scv?: number;
  cv?: number;
  sd?: number;
  distribution?: Distribution;
  phaseType?: PhaseType;
  samples?: number[];
  /** Mean processing time between failures: a machine fails only while it works. */
  mtbf?: number;
  mttr?: number;
}

/** A checked station. `mean` and `scv` describe processing alone, without repairs. */
export interface Station extends Omit<StationInput, 'rate' | 'cv' | 'sd'> {
  name: string;
  mean: number;
  scv: number;
}

export interface Line {
  stations: readonly StationInput[];
  /** Waiting places between neighbouring stations. A line of one station needs none. */
  buffers?: readonly number[];
}

export interface EvaluateOptions {
  method?: Method;
  /** Replaces each station's time with this fit, whatever the method. The analytic methods default to two-moment. */
  fit?: Fit;
  /** Buffers in each window of the `window` method. */
  width?: number;
  /** The most phases that a fit may give a station. */
  maxPhases?: number;
  seed?: number;
  /** A simulation's 95% half width, as a share of throughput. */
  precision?: number;
}

/** Shares of time; they sum to 1. */
export interface StationShares {
  working: number;
  blocked: number;
  starved: number;
  down: number;
}

export interface StationPerformance extends StationShares {
  name: string;
  mean: number;
  scv: number;
}

export interface Performance {
  /** Parts per unit of time. */
  throughput: number;
  /** Half the width of the 95% interval; null unless simulated. */
  halfWidth: number | null;
  method: ConcreteMethod;
  /** The fit that stood in for the true times; null where none did. */
  fit: Fit | null;
  stations: StationPerformance[];
  buffers: { capacity: number; meanLevel: number }[];
  /** Mean number of parts in the line, on machines and in buffers. */
  wip: number;
  leadTime: number;
  bottleneck: string;
  warnings: string[];
}

/** Everything besides the line that decides a result. */
export type Settings = AnalyticSettings | SimulationSettings;

export type AnalyticSettings = { fit: Fit; maxPhases: number } & (
  | { method: 'moon-shin' | 'exact' }
  | { method: 'window'; width: number }
);

/** A run ends at a precision, or after a fixed number of parts; in that case allocations share their random times. */
export type SimulationSettings = { method: 'simulation'; seed: number } & (
  | { fit: null }
  | { fit: Fit; maxPhases: number }
) &
  ({ precision: number } | { parts: number });
