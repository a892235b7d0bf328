import { checkRange, checkWhole, refuse } from '../checks.js';
import { LINE_LIMITS } from '../limits.js';

// The fields of a station that hold one number. Study files, the JSON Schema, table columns, what-ifs and the table
// of the line all follow from this list, and a method or an engine takes a field only if it lists it as a feature.

interface NumberField {
  kind: 'time' | 'chance' | 'count';
  /** The value of a station that does not use the field. */
  absent: number;
  most?: number;
  description: string;
}

export const NUMBER_FIELDS = {
  batch: {
    kind: 'count',
    absent: 1,
    most: LINE_LIMITS.batch,
    description: 'Parts that a machine takes together, for one processing time.',
  },
  setup: {
    kind: 'time',
    absent: 0,
    description: "A constant time before a part of another product than the machine's last.",
  },
  rework: {
    kind: 'chance',
    absent: 0,
    description: 'The chance, after each pass, that the part is processed again at once.',
  },
  scrap: {
    kind: 'chance',
    absent: 0,
    description: 'The chance that a part is thrown away after its last pass.',
  },
  lot: {
    kind: 'count',
    absent: 1,
    most: LINE_LIMITS.batch,
    description: 'Parts set out for the next station only when this many have gathered.',
  },
  transit: { kind: 'time', absent: 0, description: 'A constant time on the way to the next station.' },
} as const satisfies Record<string, NumberField>;

export type NumberKey = keyof typeof NUMBER_FIELDS;
export type StationNumbers = Record<NumberKey, number>;
export const NUMBER_KEYS = Object.keys(NUMBER_FIELDS) as NumberKey[];

export function numbersOf(station: StationNumbers): StationNumbers {
  return Object.fromEntries(NUMBER_KEYS.map((key) => [key, station[key]])) as StationNumbers;
}

export function numbersInUse(station: StationNumbers): NumberKey[] {
  return NUMBER_KEYS.filter((key) => station[key] !== NUMBER_FIELDS[key].absent);
}

export function checkNumbers(input: Partial<StationNumbers>): StationNumbers {
  const numbers = {} as StationNumbers;
  for (const key of NUMBER_KEYS) numbers[key] = checkNumber(key, input[key]);
  return numbers;
}

export function checkNumber(key: NumberKey, value: unknown): number {
  const { kind, absent, most = LINE_LIMITS.largestTime }: NumberField = NUMBER_FIELDS[key];
  if (value === undefined) return absent;
  if (kind === 'count') return checkWhole(key, value, 1, most);
  if (kind === 'time') return checkRange(key, value, 0, most);
  if (typeof value === 'number' && value >= 0 && value < 1) return value;
  return refuse(key, 'a chance below 100%, such as 3% or 0.03', value);
}
