import { checkChoice, checkRange, refuse, showValue, within } from '../checks.js';
import { InputError } from '../errors.js';
import { LINE_LIMITS } from '../limits.js';
import { checkDuration, checkTime, TIME_KEYS, type WrittenTime, writeTime } from './check-time.js';
import type { Time, TimeInput } from './time.js';

/** A station as users describe it. All times are in one unit. */
export interface StationInput extends TimeInput {
  name?: string;
  /** Mean processing time between failures: a machine fails only while it works. */
  mtbf?: number;
  mttr?: number;
}

/** A checked station in the fields of an input, which it remains. `mean` and `scv` are of processing alone. */
export type WrittenStation = Omit<StationInput, keyof TimeInput> & WrittenTime & { name: string };

export interface Stop {
  mtbf: number;
  length: Time;
}

export interface Machine {
  work: Time;
  stops: Stop[];
}

export interface Station {
  name: string;
  work: Time;
  machines: Machine[];
}

const FIELDS = ['name', ...TIME_KEYS, 'mtbf', 'mttr'];

export function stationLabel(position: number, name: unknown): string {
  const label = `station ${position + 1}`;
  return typeof name === 'string' && name !== label ? `${label} (${showValue(name)})` : label;
}

export function checkStation(input: StationInput, position: number): Station {
  return within(stationLabel(position, input?.name), () => {
    if (typeof input !== 'object' || input === null)
      refuse('a station', 'an object with mean and scv', input);
    for (const field of Object.keys(input)) checkChoice('a field', field, FIELDS);
    const work = checkTime(input);
    const name = String(input.name ?? `station ${position + 1}`);
    return { name, work, machines: [{ work, stops: checkBreakdowns(input, work.mean) }] };
  });
}

export function writeStation(input: StationInput, position: number): WrittenStation {
  const { name, work, machines } = checkStation(input, position);
  const { mtbf, mttr } = input;
  return { name, ...writeTime(work), ...(machines[0].stops.length > 0 && { mtbf, mttr }) };
}

function checkBreakdowns({ mtbf, mttr }: StationInput, mean: number): Stop[] {
  if (mtbf === undefined && mttr === undefined) return [];
  if (mtbf === undefined || mttr === undefined) {
    throw new InputError(
      `${mtbf === undefined ? 'mtbf' : 'mttr'} is missing: breakdowns need both mtbf and mttr`,
    );
  }
  const { failuresPerPart, largestTime } = LINE_LIMITS;
  checkDuration('mtbf', mtbf);
  if (mtbf * failuresPerPart < mean)
    refuse('mtbf', `at least 1/${failuresPerPart} of the mean (are they in one unit?)`, mtbf);
  if (checkRange('mttr', mttr, 0, largestTime) === 0) return [];
  return [{ mtbf, length: { kind: 'exponential', mean: checkDuration('mttr', mttr), scv: 1 } }];
}
