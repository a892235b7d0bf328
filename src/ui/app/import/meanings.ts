import type { Meaning } from '../../../discovery/meanings.js';
import type { Field } from '../../../importer/mapping/fields.js';
import type { KindName } from '../../../importer/mapping/kinds.js';
import type { Combination, EventMeaning } from '../../../importer/mapping/mapping.js';
import { FIELD_KINDS } from '../../../importer/values/fields.js';

// The values of a mapping, in an engineer's words.

export type Choices = [value: string, label: string][];

export const FIELD_GROUPS: Record<string, Partial<Record<Field, string>>> = {
  Station: {
    name: 'Station name',
    mean: 'Cycle time',
    rate: 'Rate',
    cv: 'CV of the time',
    sd: 'SD of the time',
    machines: 'Number of machines',
    buffer: 'Buffer after it',
    bufferBefore: 'Buffer before it',
    position: 'Order in the line',
    task: 'Task name',
    machine: 'Machine name',
  },
  Log: {
    part: 'Part number',
    start: 'Start',
    end: 'End',
    timestamp: 'Timestamp',
    duration: 'Duration',
    event: 'Event',
    state: 'Machine state',
    cause: 'Cause of the stop',
    quantity: 'Parts made',
    rejects: 'Parts rejected',
    product: 'Product',
    step: 'Process step',
    observation: 'Observed time',
  },
  Losses: {
    availability: 'Availability',
    mtbf: 'MTBF',
    mttr: 'MTTR',
    failureRate: 'Failure rate',
    repairRate: 'Repair rate',
    performance: 'Performance',
    scrap: 'Scrap',
    yield: 'Yield',
    rework: 'Rework',
    setup: 'Changeover time',
    everyParts: 'Parts between changeovers',
  },
  Time: {
    unit: 'Unit of the row',
    scv: 'SCV of the time',
    variance: 'Variance of the time',
    low: 'Shortest time',
    mode: 'Likeliest time',
    high: 'Longest time',
    distribution: 'Distribution',
    plus: 'Added time',
    manual: 'Hands-on time',
    rating: 'Pace rating',
    allowance: 'Allowance',
    byProduct: 'Time of one product',
    samples: 'File of samples',
  },
  Flow: {
    feeds: 'Next station',
    predecessor: 'Previous station',
    after: 'Previous tasks',
    at: 'Stations that can do the task',
    with: 'Tasks at the same station',
    transit: 'Transit time',
    batch: 'Batch size',
    lot: 'Transfer lot',
    perPack: 'Parts in a pack',
    needs: 'Operator',
    shift: 'Shift',
    minBuffer: 'Smallest buffer',
    maxBuffer: 'Largest buffer',
    bufferCost: 'Price of a place',
    perMetre: 'Places on a metre',
  },
};

const FIELD_LABELS: Partial<Record<string, string>> = Object.assign(
  { ignore: 'Not used' },
  ...Object.values(FIELD_GROUPS),
);

export function labelOfField(field: string): string {
  return FIELD_LABELS[field] ?? field;
}

export const TIME_UNITS: Choices = [
  ['s', 'seconds'],
  ['min', 'minutes'],
  ['h', 'hours'],
  ['ms', 'milliseconds'],
  ['d', 'days'],
];
const UNITS: Record<string, Choices> = {
  time: [...TIME_UNITS, ['mm:ss', 'minutes:seconds'], ['cmin', 'hundredths of a minute'], ['TMU', 'TMU']],
  rate: [
    ['1/h', 'per hour'],
    ['1/min', 'per minute'],
    ['1/s', 'per second'],
  ],
  share: [['%', 'percent']],
};
const TIMES_OF_LOG = ['start', 'end', 'timestamp', 'duration', 'observation', 'plus', 'byProduct'];
const OTHER_SHARES = ['performance', 'rating', 'allowance'];

export function unitsOf(field: string): Choices {
  if (TIMES_OF_LOG.includes(field)) return UNITS.time;
  if (OTHER_SHARES.includes(field)) return UNITS.share;
  return UNITS[FIELD_KINDS[field as keyof typeof FIELD_KINDS]] ?? [];
}

export const STATES: Record<Meaning, string> = {
  running: 'Running',
  down: 'Down',
  starved: 'Starved: no part',
  blocked: 'Blocked: no room',
  idle: 'Starved or blocked',
  setup: 'Changeover',
  off: 'Not meant to run',
  ignore: 'Leave that time out',
};

export const EVENTS: Record<EventMeaning, string> = {
  start: 'Work starts',
  end: 'Work ends',
  pause: 'Work pauses',
  resume: 'Work resumes',
  abort: 'Work is aborted',
  ignore: 'Leave these rows out',
};

export const COMBINED: Record<Combination, string> = {
  sum: 'Add up',
  mean: 'Are averaged',
  samples: 'Are observed times',
};

export const KINDS: Record<KindName, string> = {
  stations: 'A station',
  tasks: 'A task',
  routing: 'A step of a routing',
  times: 'An observed time',
  parts: 'A part at a station',
  states: "A machine's state",
  stops: 'A stop',
};
