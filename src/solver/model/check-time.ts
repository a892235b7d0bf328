import { checkChoice, checkRange, refuse } from '../checks.js';
import { InputError } from '../errors.js';
import { LINE_LIMITS } from '../limits.js';
import { scaleTime } from '../phase-type.js';
import {
  AGREEMENT,
  DISTRIBUTIONS,
  type Distribution,
  type Moments,
  shapeOf,
  type Time,
  type TimeInput,
  type TimeKind,
} from './time.js';

export const LOCATION = ['mean', 'rate'] as const;
export const SPREAD = ['scv', 'cv', 'sd'] as const;
/** Each of these decides the kind of a time. */
const KINDS = ['distribution', 'phaseType', 'samples'] as const;
export const POINTS = ['low', 'mode', 'high'] as const;
export const TIME_KEYS = [...LOCATION, ...SPREAD, ...KINDS, ...POINTS] as const;

/** A checked time in the fields of an input, which it remains. */
export type WrittenTime = Omit<TimeInput, 'rate' | 'cv' | 'sd'> & Moments;

/** A value for the mean or the SCV, and the field that implies it. */
type Claim = [source: string, value: number];

/** `meanField` is what the user calls the mean. */
export function checkTime(input: TimeInput, meanField = 'mean'): Time {
  const kind = kindOf(input);
  const shape = shapeOf(kind);
  const fixed = shape.read(input);
  const stray = POINTS.find((field) => input[field] !== undefined && !(field in fixed));
  if (stray)
    throw new InputError(`${stray} needs distribution: ${stray === 'mode' ? '' : 'uniform or '}triangular`);
  const source = input.distribution ? `distribution ${kind}` : kind;
  const claimsOf = (value: number | undefined): Claim[] => (value === undefined ? [] : [[source, value]]);
  const means = claimsOf(fixed.mean);
  const scvs = claimsOf(fixed.scv);

  if (input.mean !== undefined) means.push([meanField, checkDuration(meanField, input.mean)]);
  if (input.rate !== undefined) means.push(['rate', 1 / checkDuration('rate', input.rate)]);
  const remedy = `give ${meanField === 'mean' ? 'mean or rate' : meanField}, or else samples or phaseType`;
  const mean = checkDuration(meanField, agree(meanField, means, remedy));

  const largestCv = Math.sqrt(LINE_LIMITS.scv);
  if (input.scv !== undefined) scvs.push(['scv', checkRange('scv', input.scv, 0, LINE_LIMITS.scv)]);
  if (input.cv !== undefined) scvs.push(['cv', checkRange('cv', input.cv, 0, largestCv) ** 2]);
  if (input.sd !== undefined)
    scvs.push(['sd', (checkRange('sd', input.sd, 0, largestCv * mean) / mean) ** 2]);
  const scv = agree('scv', scvs, 'give scv, cv or sd (0 is a constant time, scv 1 an exponential one)');
  return { kind, ...fixed, mean, scv: shape.checkScv?.(scv) ?? scv } as Time;
}

export function writeTime({ kind, mean, scv, ...parameters }: Time): WrittenTime {
  const named = DISTRIBUTIONS.includes(kind as Distribution);
  return { mean, scv, ...(named && { distribution: kind as Distribution }), ...parameters };
}

/** A changed mean keeps the SCV and the shape. A changed spread keeps the distribution, unless that fixes it. */
export function changeTime(time: Time, changes: TimeInput): TimeInput {
  const has = (keys: readonly (keyof TimeInput)[]): boolean => keys.some((key) => changes[key] !== undefined);
  const given: Record<string, unknown> = {};
  for (const key of TIME_KEYS) if (changes[key] !== undefined) given[key] = changes[key];
  if (!reshapes(changes)) return withLocation(writeTime(time), has(LOCATION) ? given : null);
  const { mean, scv, distribution, ...parameters } = writeTime(time);
  if (has(POINTS) && !has(KINDS)) return { distribution, ...parameters, ...given };
  const fixes = (input: TimeInput): Partial<Moments> => shapeOf(kindOf(input)).read(input);
  const isFree = Object.keys(parameters).length === 0 && fixes({ distribution }).scv === undefined;
  const kept = changes.distribution === distribution && !has(SPREAD) && !has(LOCATION) ? parameters : {};
  const shaped = has(KINDS) || !isFree ? { ...kept, ...given } : { distribution, ...given };
  const fixed = fixes(shaped);
  return {
    ...(!has(LOCATION) && fixed.mean === undefined && { mean }),
    ...(!has(SPREAD) && fixed.scv === undefined && { scv }),
    ...shaped,
  };
}

/** Whether the changes alter more of a time than its mean. */
export function reshapes(changes: TimeInput): boolean {
  return [...SPREAD, ...KINDS, ...POINTS].some((key) => changes[key] !== undefined);
}

export function checkDuration(field: string, value: unknown): number {
  if (!(typeof value === 'number' && value > 0)) refuse(field, 'a number above 0', value);
  return checkRange(field, value, LINE_LIMITS.smallestTime, LINE_LIMITS.largestTime);
}

function kindOf(input: TimeInput): TimeKind {
  const given = KINDS.filter((field) => input[field] !== undefined);
  if (given.length > 1) throw new InputError(`${given.join(' and ')} contradict each other; give only one`);
  const [field = 'two-moment'] = given;
  return field === 'distribution' ? checkChoice(field, input.distribution, DISTRIBUTIONS) : field;
}

/** `location` is a mean or a rate, or null if the time keeps its own. */
function withLocation(time: WrittenTime, location: TimeInput | null): TimeInput {
  const { mean, scv, distribution, samples, phaseType, low, mode, high } = time;
  const factor = location ? checkTime({ mean: location.mean, rate: location.rate, scv }).mean / mean : 1;
  const scaled = {
    distribution,
    scv,
    low: low && low * factor,
    mode: mode && mode * factor,
    high: high && high * factor,
    samples: factor === 1 ? samples : samples?.map((time) => time * factor),
    phaseType: phaseType && scaleTime(phaseType, factor),
  };
  return Object.assign(scaled, location ?? { mean });
}

function agree(quantity: string, claims: Claim[], remedy: string): number {
  if (claims.length === 0) throw new InputError(`${quantity} is missing: ${remedy}`);
  const [source, value] = claims[0];
  const other = claims.find(([, claimed]) => Math.abs(claimed - value) > AGREEMENT * value);
  if (other === undefined) return value;
  const shown = (claimed: number): number => Number(claimed.toPrecision(6));
  throw new InputError(
    `${source} and ${other[0]} contradict each other: they make the ${quantity} ${shown(value)} and ${shown(other[1])}; give only one`,
  );
}
