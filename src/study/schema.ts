import * as z from 'zod';
import { LINE_LIMITS } from '../solver/limits.js';
import { DISTRIBUTIONS, FITS, METHODS } from '../solver/types.js';

// Each `error` finishes the sentence "<field> must be ...".

const positive = z.number({ error: 'a number above 0' }).positive();
const nonNegative = z.number({ error: 'a number of 0 or more' }).nonnegative();
const name = z.union([z.string().max(200), z.number()], { error: 'a text of at most 200 characters' });
const whole = (least: number, most: number): z.ZodNumber =>
  z
    .number({ error: `a whole number from ${least} to ${most}` })
    .int()
    .min(least)
    .max(most);
const size = whole(0, LINE_LIMITS.bufferSize);
const oneOf = <const T extends readonly string[]>(choices: T) =>
  z.enum(choices, { error: `one of ${choices.join(', ')}` });
const list = <T extends z.ZodType>(item: T, what: string): z.ZodArray<T> =>
  z.array(item, { error: `a list of ${what}` });
const oneOrEach = <T extends z.ZodType>(item: T, what: string): z.ZodUnion<[T, z.ZodArray<T>]> =>
  z.union([item, z.array(item)], { error: `${what}, or a list with one for each buffer` });

export const stationSchema = z.strictObject(
  {
    name: name.optional(),
    mean: positive.optional().describe('Mean processing time.'),
    rate: positive.optional().describe('Parts per unit of time: the inverse of the mean.'),
    scv: nonNegative.optional().describe('Squared coefficient of variation; 0 is a constant time.'),
    cv: nonNegative.optional().describe('Standard deviation divided by the mean.'),
    sd: nonNegative.optional().describe('Standard deviation.'),
    distribution: oneOf(DISTRIBUTIONS).optional(),
    phaseType: z
      .strictObject(
        {
          alpha: list(nonNegative, 'probabilities'),
          generator: list(list(z.number({ error: 'a number' }), 'rates'), 'rows'),
        },
        { error: '{ alpha, generator }' },
      )
      .optional(),
    samples: list(nonNegative, 'observed times').optional(),
    mtbf: positive.optional().describe('Mean processing time between failures.'),
    mttr: nonNegative.optional().describe('Mean repair time.'),
  },
  { error: 'a station such as { mean: 52, scv: 0.5 }' },
);

export const searchSchema = z.strictObject(
  {
    budget: z
      .union([nonNegative, z.string().regex(/^\s*\d+(\.\d+)?\s*(\.\.\s*\d+(\.\d+)?\s*)?$/)], {
        error: 'a number of 0 or more, or a range such as 4..30',
      })
      .optional(),
    target: positive
      .optional()
      .describe('A throughput to reach with the fewest places, in place of a budget.'),
    cost: oneOrEach(z.number().min(1e-4).max(1e9), 'a price from 0.0001 to 1e9')
      .optional()
      .describe('The price of a place; the budget is then in this cost.'),
    timeLimit: z.union([positive, z.string()], { error: 'a duration such as 90s, 20min or 8h' }).optional(),
    enumerate: z.boolean({ error: 'true or false' }).optional(),
    min: oneOrEach(size, 'a whole number of 0 or more').optional(),
    max: oneOrEach(size.nullable(), 'a whole number of 0 or more').optional(),
    fits: list(oneOf(FITS), 'fits').optional(),
    method: oneOf(METHODS).optional(),
    width: whole(1, LINE_LIMITS.stations).optional().describe('Buffers in each window of the window method.'),
    maxPhases: whole(1, LINE_LIMITS.phases)
      .optional()
      .describe('The most phases that a fit may give a station.'),
    seed: whole(0, LINE_LIMITS.seed).optional(),
    precision: z
      .number({ error: 'a share from 0.001% to 20%, such as 0.1% or 0.001' })
      .min(1e-5)
      .max(0.2)
      .optional(),
  },
  { error: 'a set of keys such as { budget: 12 }' },
);

export const studySchema = z.strictObject(
  {
    $schema: z.string().optional(),
    name: name.optional(),
    stations: list(stationSchema, 'at least one station').min(1),
    buffers: list(size, 'buffer sizes').optional().describe("Today's layout: one size for each gap."),
    search: searchSchema.optional(),
    vary: z
      .record(
        z.string(),
        list(z.union([z.number(), z.string()], { error: 'a number' }), 'at least one value').min(1),
        { error: 'a set of keys such as { mill.mean: [44, 48] }' },
      )
      .optional()
      .describe('What-ifs, such as mill.mean or *.scv, crossed with one another.'),
  },
  { error: 'a set of keys, with stations among them' },
);

export type StudyInput = z.input<typeof studySchema>;
export type SearchInput = z.input<typeof searchSchema>;
