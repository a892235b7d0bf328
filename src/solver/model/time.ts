import { checkRange, refuse } from '../checks.js';
import { InputError } from '../errors.js';
import { BORDER, balancedBranches, fitTwoMoment, mixedErlang, phasesFor } from '../fits/two-moment.js';
import { LINE_LIMITS } from '../limits.js';
import { logGamma } from '../numeric/log-gamma.js';
import { positiveNormalMoments } from '../numeric/positive-normal.js';
import { bisect } from '../numeric/roots.js';
import { mean as average, runningSums, skewness, variance } from '../numeric/sums.js';
import { phaseTypeMoments } from '../phase-type.js';
import type { Draw } from '../simulation/generated/layout.js';
import type { PhaseType } from '../types.js';
import { checkPhaseType } from './check-phase-type.js';

// Random times, be they of work, repairs or arrivals. All that depends on the distribution is in one table.

export const DISTRIBUTIONS = [
  'exponential',
  'deterministic',
  'erlang',
  'hyperexponential',
  'lognormal',
  'gamma',
  'weibull',
  'uniform',
  'triangular',
  'normal',
] as const;
export type Distribution = (typeof DISTRIBUTIONS)[number];

/** A time as users describe it. */
export interface TimeInput {
  mean?: number;
  rate?: number;
  scv?: number;
  cv?: number;
  sd?: number;
  distribution?: Distribution;
  phaseType?: PhaseType;
  samples?: number[];
  low?: number;
  mode?: number;
  high?: number;
}

/** What a kind of time has beside its mean and SCV, under the names of the fields that give it. */
interface Parameters {
  samples: { samples: number[] };
  phaseType: { phaseType: PhaseType };
  uniform: { low?: number; high?: number };
  triangular: { low: number; mode: number; high: number };
}

/** A time with no distribution is its own two-moment fit. */
export type TimeKind = Distribution | keyof Parameters | 'two-moment';
type ParametersOf<Kind> = Kind extends keyof Parameters ? Parameters[Kind] : unknown;
type TimeOf<Kind> = Moments & { kind: Kind } & ParametersOf<Kind>;
export type Time = { [Kind in TimeKind]: TimeOf<Kind> }[TimeKind];

export interface Moments {
  mean: number;
  scv: number;
}

/** A draw of assembly/draws.ts, which tells what its parameters mean. */
export interface Sampler {
  draw: keyof typeof Draw;
  scale: number;
  first?: number;
  second?: number;
  table?: readonly number[];
}

interface Shape<Kind> {
  /** Checks the kind's own fields, and returns them with whichever moments they fix. */
  read(input: TimeInput): Partial<Moments> & ParametersOf<Kind>;
  /** Refuses an SCV that the kind cannot have, or rounds it to one. */
  checkScv?(scv: number): number;
  /** The moments of what is drawn, if they are not those that were given. */
  moments?(time: TimeOf<Kind>): Moments;
  /** E[T³] / mean³. */
  thirdMoment(time: TimeOf<Kind>): number;
  /** The time as a phase-type, or null if it is none. */
  phaseType(time: TimeOf<Kind>): PhaseType | 'two-moment' | null;
  sampler(time: TimeOf<Kind>): Sampler;
}

/** Two fields that say the same thing may differ by this share, as rounded figures do. */
export const AGREEMENT = 0.01;
/** The kernel multiplies a uniform for each phase, and more would underflow. */
const MOST_PHASES_MULTIPLIED = 20;
/** Below this SCV a time is constant to the precision of the draws. */
const LEAST_SCV = 1e-13;

/** From this many observations on, the longest stands for about the 97th percentile. */
export const FEWEST_RESAMPLED = 30;

const noFields = (): object => ({});
const never = (): null => null;

const TWO_MOMENT = {
  read: noFields,
  thirdMoment({ scv }: Moments): number {
    if (scv > 1) return phaseTypeMoments(fitTwoMoment(1, scv))[2];
    const { phases, shorter, rate } = mixedErlang(1, scv);
    return (phases * (phases + 1) * (phases + 2 - 3 * shorter)) / rate ** 3;
  },
  phaseType: (): 'two-moment' => 'two-moment',
  sampler({ mean, scv }: Moments): Sampler {
    // A mixture of two Erlangs of so many phases has the gamma's skewness to within a percent.
    if (phasesFor(scv) > MOST_PHASES_MULTIPLIED) return gammaSampler({ mean, scv });
    if (scv > 1 + BORDER) {
      const { fast, rates } = balancedBranches(mean, scv);
      return { draw: 'hyperexponential', scale: 1 / rates[0], first: 1 - fast, second: rates[0] / rates[1] };
    }
    const { phases, shorter, rate } = mixedErlang(mean, scv);
    return { draw: 'erlang', scale: 1 / rate, first: phases, second: shorter };
  },
};

const SHAPES: { [Kind in TimeKind]: Shape<Kind> } = {
  'two-moment': TWO_MOMENT,
  exponential: { ...TWO_MOMENT, read: () => ({ scv: 1 }) },
  deterministic: { ...TWO_MOMENT, read: () => ({ scv: 0 }) },
  erlang: {
    ...TWO_MOMENT,
    checkScv(scv) {
      const phases = Math.round(1 / scv);
      return Math.abs(scv * phases - 1) <= 2 * AGREEMENT
        ? 1 / phases
        : refuse('scv', '1/k for a whole k for an erlang time (gamma takes any scv)', scv);
    },
  },
  hyperexponential: {
    ...TWO_MOMENT,
    checkScv: (scv) => (scv >= 1 ? scv : refuse('scv', '1 or more for a hyperexponential time', scv)),
  },
  lognormal: {
    read: noFields,
    thirdMoment: ({ scv }) => (1 + scv) ** 3,
    phaseType: never,
    sampler: ({ mean, scv }) => ({
      draw: 'lognormal',
      scale: mean / Math.sqrt(1 + scv),
      first: Math.sqrt(Math.log1p(scv)),
    }),
  },
  gamma: {
    read: noFields,
    thirdMoment: ({ scv }) => (1 + scv) * (1 + 2 * scv),
    phaseType: ({ scv }) => (Number.isInteger(1 / scv) ? 'two-moment' : null),
    sampler: gammaSampler,
  },
  weibull: {
    read: noFields,
    thirdMoment({ scv }) {
      const power = weibullPower(scv);
      return Math.exp(logGamma(1 + 3 * power) - 3 * logGamma(1 + power));
    },
    phaseType: ({ scv }) => (scv === 1 ? 'two-moment' : null),
    sampler({ mean, scv }) {
      const power = weibullPower(scv);
      return { draw: 'weibull', scale: mean / Math.exp(logGamma(1 + power)), first: power };
    },
  },
  uniform: {
    read(input) {
      if (input.low === undefined && input.high === undefined) return {};
      const [low, high] = readPoints(input, ['low', 'high']);
      return { low, high, mean: (low + high) / 2, scv: ((high - low) / (high + low)) ** 2 / 3 };
    },
    checkScv: (scv) => (scv <= 1 / 3 + BORDER ? scv : refuse('scv', 'at most 1/3 for a uniform time', scv)),
    thirdMoment: ({ scv }) => 1 + 3 * scv,
    phaseType: never,
    sampler({ mean, scv }) {
      const reach = mean * Math.min(1, Math.sqrt(3 * scv));
      return { draw: 'uniform', scale: 2 * reach, first: mean - reach };
    },
  },
  triangular: {
    read(input) {
      const [low, mode, high] = readPoints(input, ['low', 'mode', 'high']);
      const mean = (low + mode + high) / 3;
      const spread = (high - low) ** 2 - (mode - low) * (high - mode);
      return { low, mode, high, mean, scv: spread / 18 / mean ** 2 };
    },
    thirdMoment: ({ low, mode, high, mean, scv }) =>
      1 + 3 * scv + ((low - mean) * (mode - mean) * (high - mean)) / 10 / mean ** 3,
    phaseType: never,
    sampler: ({ low, mode, high }) => ({
      draw: 'triangular',
      scale: high - low,
      first: low,
      second: (mode - low) / (high - low),
    }),
  },
  normal: {
    read: noFields,
    moments({ mean, scv }) {
      const [first, second] = positiveNormalMoments(scv);
      return { mean: mean * first, scv: first === 1 ? scv : second / first ** 2 - 1 };
    },
    thirdMoment({ scv }) {
      const [first, , third] = positiveNormalMoments(scv);
      return third / first ** 3;
    },
    phaseType: never,
    sampler: ({ mean, scv }) => ({ draw: 'normal', scale: mean, first: Math.sqrt(scv) }),
  },
  samples: {
    read: readSamples,
    thirdMoment: ({ samples, scv }) => 1 + 3 * scv + skewness(samples) * scv ** 1.5,
    phaseType: never,
    sampler: (time) =>
      isSmoothed(time) ? gammaSampler(time) : { draw: 'samples', scale: 1, table: time.samples },
  },
  phaseType: {
    read(input) {
      const phaseType = checkPhaseType(input.phaseType as PhaseType);
      const [mean, second] = phaseTypeMoments(phaseType);
      return { phaseType, mean, scv: second / mean ** 2 - 1 };
    },
    thirdMoment: ({ phaseType, mean }) => phaseTypeMoments(phaseType)[2] / mean ** 3,
    phaseType: ({ phaseType }) => phaseType,
    sampler: ({ phaseType }) => phaseSampler(phaseType),
  },
};

export function shapeOf(kind: TimeKind): Shape<TimeKind> {
  return SHAPES[kind] as Shape<TimeKind>;
}

export function momentsOf(time: Time): Moments {
  return shapeOf(time.kind).moments?.(time) ?? time;
}

export function thirdMoment(time: Time): number {
  return time.scv === 0 ? 1 : shapeOf(time.kind).thirdMoment(time);
}

export function phaseTypeOf(time: Time): PhaseType | 'two-moment' | null {
  return time.scv === 0 ? null : shapeOf(time.kind).phaseType(time);
}

export function samplerOf(time: Time): Sampler {
  return time.scv < LEAST_SCV ? { draw: 'constant', scale: time.mean } : shapeOf(time.kind).sampler(time);
}

function gammaSampler({ mean, scv }: Moments): Sampler {
  return { draw: 'gamma', scale: mean * scv, first: 1 / scv };
}

/** A Weibull time is a multiple of an exponential to this power. */
function weibullPower(scv: number): number {
  return bisect((power) => logGamma(1 + 2 * power) - 2 * logGamma(1 + power) - Math.log1p(scv), 0, 20);
}

/** Times that must all be given, in rising order. */
function readPoints(input: TimeInput, fields: ('low' | 'mode' | 'high')[]): number[] {
  let before = 0;
  return fields.map((field, i) => {
    const value = input[field];
    if (value === undefined)
      throw new InputError(`${field} is missing: a ${input.distribution} time needs ${fields.join(', ')}`);
    if (i > 0 && value < before) refuse(field, `at least ${fields[i - 1]}, which is ${before}`, value);
    before = checkRange(field, value, 0, LINE_LIMITS.largestTime);
    return value;
  });
}

/** A few readings have no tails, so drawing from them would hide the long times that fill and drain buffers. */
export function isSmoothed(time: Time): boolean {
  return (
    time.kind === 'samples' &&
    time.samples.length < FEWEST_RESAMPLED &&
    time.scv > ownScv(time.samples) * (1 + BORDER)
  );
}

/** That of a draw from the samples themselves. */
function ownScv(samples: number[]): number {
  return variance(samples) / average(samples) ** 2;
}

function readSamples({ samples, scv }: TimeInput): Moments & Parameters['samples'] {
  if (!Array.isArray(samples)) refuse('samples', 'a list of observed times', samples);
  if (samples.length < 2 || samples.length > LINE_LIMITS.samples)
    refuse('the number of samples', `a whole number from 2 to ${LINE_LIMITS.samples}`, samples.length);
  const bad = samples.findIndex((time) => !(Number.isFinite(time) && time >= 0));
  if (bad >= 0) refuse(`entry ${bad + 1} of samples`, 'a time of 0 or more', samples[bad]);
  if (samples.every((time) => time === samples[0])) return { samples, mean: samples[0], scv: 0 };
  // A study that 0.1.0 stored holds their own SCV, and goes on drawing from them.
  const own = ownScv(samples);
  const isOwn = scv !== undefined && Math.abs(scv / own - 1) < BORDER;
  return {
    samples,
    mean: average(samples),
    scv: isOwn ? scv : (own * samples.length) / (samples.length - 1),
  };
}

function phaseSampler({ alpha, generator }: PhaseType): Sampler {
  const rows = generator.flatMap((row, phase) => [
    -1 / row[phase],
    ...runningSums(row.map((rate, next) => (next === phase ? 0 : -rate / row[phase]))),
  ]);
  // Rounding must not let a walk end before its first phase.
  return {
    draw: 'phases',
    scale: 1,
    first: alpha.length,
    table: [0, ...runningSums(alpha).with(-1, 1), ...rows],
  };
}
