import * as z from 'zod';
import { MEANINGS } from '../../discovery/meanings.js';
import { withoutUndefined } from '../../solver/checks.js';
import { InputError } from '../../solver/errors.js';
import { DECIMAL_MARKS } from '../values/numbers.js';
import { TimeScale } from '../values/time-scale.js';
import type { Unit } from '../values/units.js';
import { KIND_NAMES } from './kinds.js';
import { parseRange } from './range.js';

export function oneOf<const Choice extends string>(
  choices: readonly Choice[],
): z.ZodEnum<{ [Key in Choice]: Key }> {
  return z.enum(choices, { error: `one of ${choices.join(', ')}` });
}

export const reference = z.union([z.string(), z.number()], { error: 'a name or a number' });

const eventMeaning = oneOf(['start', 'end', 'pause', 'resume', 'abort', 'ignore']);
const RANGE_RULE = { error: 'cells such as A3:G20, or A3:G for all rows from the third' };
const HEADER_RULE = { error: "a row's number, a column's letter, or none" };

/** What a file's cells mean. The user gives some of it, and detection proposes the rest. */
export const mappingSchema = z
  .strictObject({
    sheet: reference.describe("A workbook's sheet, by name or by number from 1."),
    encoding: z.string({ error: 'an encoding such as utf-8 or gbk' }),
    decimal: oneOf(DECIMAL_MARKS),
    range: z
      .string(RANGE_RULE)
      .refine((text) => parseRange(text) !== null, RANGE_RULE)
      .describe('Only these cells are read. Commas join several blocks.'),
    header: z
      .union(
        [z.number(HEADER_RULE).int().min(1), z.string(HEADER_RULE).regex(/^(none|[A-Z]{1,2})$/)],
        HEADER_RULE,
      )
      .describe('The row of the sheet that holds the header, or its column if the table runs across.'),
    as: oneOf(KIND_NAMES).describe('What the rows of the table are.'),
    where: z
      .record(
        z.string(),
        z.union([reference, z.array(reference).min(1)], { error: 'a value, or a list of values' }),
        { error: 'a value for each header, such as { Line: North }' },
      )
      .describe('Keeps only the rows with these values.'),
    map: z
      .record(z.string(), z.string({ error: 'a field, or ignore' }), {
        error: 'a field for each header, such as { Capacity: machines }',
      })
      .describe('What columns of the table are.'),
    column: reference.describe('The column of observed times, by header, letter or number from 1.'),
    timeUnit: z.string({ error: 'a unit such as s or min' }).describe('The unit of times that have none.'),
    rename: z
      .record(z.string(), reference, { error: 'a station for each name, such as { Lathe 1: Turn }' })
      .describe('The station that a name means in any file, or ignore. * matches any text.'),
    stations: z
      .array(reference, { error: 'a list of names' })
      .describe('The stations to read, in the order of the line.'),
    combine: oneOf(['sum', 'mean', 'samples']).describe('What several rows of one station are.'),
    state: z
      .record(z.string(), oneOf(MEANINGS), { error: 'a meaning for each state, such as { Held: down }' })
      .describe('What the states of a log mean. * matches any text.'),
    event: z
      .record(z.string(), eventMeaning, { error: 'a meaning for each event, such as { ENTER: start }' })
      .describe('What the events of a log mean. * matches any text.'),
    silence: oneOf(['stop', 'closed']).describe('What a time is in which the whole line logs nothing.'),
  })
  .partial();

export type Mapping = z.infer<typeof mappingSchema>;
export type EventMeaning = z.infer<typeof eventMeaning>;
export type Combination = NonNullable<Mapping['combine']>;

const KEYS = Object.keys(mappingSchema.shape) as (keyof Mapping)[];
const RECORDS = ['where', 'map', 'rename', 'state', 'event'] as const;

/** The keys of a mapping among other options, in the order of the schema. */
export function pickMapping(options: Mapping): Mapping {
  return withoutUndefined(Object.fromEntries(KEYS.map((key) => [key, options[key]])));
}

/** The later mapping wins, entry by entry. */
export function mergeMappings(earlier: Mapping, later: Mapping): Mapping {
  const records = RECORDS.filter((key) => earlier[key] && later[key]).map((key) => [
    key,
    { ...earlier[key], ...later[key] },
  ]);
  return pickMapping({ ...earlier, ...pickMapping(later), ...Object.fromEntries(records) });
}

/** What holds for every file of a study. The other keys describe the table of its line. */
export function sharedMapping({ range, header, as, combine, stations, ...shared }: Mapping): Mapping {
  return shared;
}

/** Lays a fault at a key of the mapping, or at one of its entries, so that the flag or the control can be named. */
export function refuseKey(option: keyof Mapping, reason: string, key?: string, code = 'bad-value'): never {
  throw new InputError(reason, code, withoutUndefined({ option, key }), [option]);
}

export function timeUnitOf({ timeUnit }: Mapping): Unit | null {
  return new TimeScale(timeUnit).assumed;
}
