import type * as z from 'zod';
import { didYouMean } from '../importer/values/nearest.js';
import { showValue } from '../solver/checks.js';
import { InputError } from '../solver/errors.js';
import { LINE_KEYS } from '../solver/model/check-line.js';
import { stationLabel } from '../solver/model/station.js';
import {
  documentSchema,
  economicsSchema,
  linkSchema,
  loopSchema,
  machineSchema,
  optionSchema,
  resourceSchema,
  searchSchema,
  stationSchema,
  stopSchema,
  timeSchema,
} from './schema.js';

const MOST_REPORTED = 5;

/** Parses with zod, and words each problem as: where, which field, what is allowed, what was given. */
export function validate<Schema extends z.ZodType>(
  schema: Schema,
  document: unknown,
  /** The position of the document's first station in its line. */
  first = 0,
): z.output<Schema> {
  const parsed = schema.safeParse(document);
  if (parsed.success) return parsed.data;
  // A misspelt key is the likely cause of whatever else is missing, so it comes first.
  const issues = parsed.error.issues
    .flatMap(withinList)
    .toSorted((a, b) => Number(b.code === 'unrecognized_keys') - Number(a.code === 'unrecognized_keys'));
  const problems = [
    ...new Set(issues.slice(0, MOST_REPORTED).map((issue) => describe(issue, document, first))),
  ];
  if (issues.length > MOST_REPORTED) problems.push(`and ${issues.length - MOST_REPORTED} more`);
  const [{ path, message: rule }] = issues;
  const field = path[0] === 'stations' && path.length > 2 ? path[2] : path[0];
  throw new InputError(problems.join('\n  '), 'bad-value', {
    field: field?.toString(),
    rule,
    path: path[0] === 'stations' && first > 0 ? path.with(1, first) : path,
  });
}

/** Where a value may take several forms, what is wrong inside the form that it has says more. */
function withinList(issue: z.core.$ZodIssue): z.core.$ZodIssue[] {
  if (
    issue.code !== 'invalid_union' ||
    !(
      /^(stations|machines|stops|downtime|feeds|manual)$/.test(String(issue.path.at(-1))) ||
      issue.path.at(-2) === 'feeds'
    )
  )
    return [issue];
  const inner = issue.errors.flat().filter((one) => one.path.length > 0 || !isOfType(one));
  return inner.length > 0
    ? inner.flatMap((one) => withinList({ ...one, path: [...issue.path, ...one.path] }))
    : [issue];
}

/** It says no more than that the value has another form. */
function isOfType(issue: z.core.$ZodIssue): boolean {
  return (
    issue.code === 'invalid_type' ||
    (issue.code === 'invalid_union' &&
      issue.errors.flat().every((one) => one.path.length === 0 && isOfType(one)))
  );
}

function describe(issue: z.core.$ZodIssue, document: unknown, first: number): string {
  const { path } = issue;
  const inStation = path[0] === 'stations' && typeof path[1] === 'number';
  const station = inStation
    ? stationLabel(first + (path[1] as number), valueAt(document, [...path.slice(0, 2), 'name']))
    : '';
  const field = fieldName(inStation ? path.slice(2) : path);
  if (issue.code === 'unrecognized_keys') {
    const known = keysAt(path);
    const [key] = issue.keys;
    const hint =
      path.length === 0 && key in searchSchema.shape
        ? '; it belongs under "search".'
        : inStation && LINE_KEYS.some((own) => own === key)
          ? '; it belongs to the whole line, beside "stations".'
          : didYouMean(key, known);
    const problem = `unknown key ${showValue(key)}${hint} Allowed: ${known.join(', ')}`;
    return [station, field, problem].filter(Boolean).join(': ');
  }
  const subject = [station, field].filter(Boolean).join(': ') || 'the study';
  const value = valueAt(document, path);
  return `${subject} must be ${issue.message}; got ${issue.code === 'too_big' && Array.isArray(value) ? value.length : showValue(value)}`;
}

function fieldName(path: PropertyKey[]): string {
  return path.reduce<string>((name, step, depth) => {
    if (typeof step === 'number') return `entry ${step + 1} of ${name}`;
    if (typeof path[depth - 1] === 'number') return `${String(step)} of ${name}`;
    return name ? `${name}.${String(step)}` : String(step);
  }, '');
}

function valueAt(document: unknown, path: PropertyKey[]): unknown {
  return path.reduce((value, step) => (value as Record<PropertyKey, unknown> | undefined)?.[step], document);
}

function keysAt(path: PropertyKey[]): string[] {
  const last = path[path.length - 1];
  if (last === 'phaseType') return ['alpha', 'generator'];
  if (last === 'samples') return ['file', 'column', 'sheet', 'station'];
  if (last === 'stations') return ['file', 'sheet'];
  if (last === 'stops' || last === 'downtime')
    return ['file', 'sheet', 'covers', 'map', 'where', ...(last === 'stops' ? ['station'] : [])];
  if (last === 'economics') return Object.keys(economicsSchema.shape);
  const nested = new Map([
    ['feeds', linkSchema],
    ['loops', loopSchema],
    ['resources', resourceSchema],
  ] as [unknown, z.ZodObject][]);
  const holder = last === 'manual' || last === 'between' ? timeSchema : nested.get(path.at(-2));
  if (holder) return Object.keys(holder.shape);
  if (path.at(-2) === 'options') return Object.keys(optionSchema.shape);
  if (path.at(-2) === 'stops') return Object.keys(stopSchema.shape);
  if (path.at(-2) === 'machines') return Object.keys(machineSchema.shape);
  const { shape } = last === undefined ? documentSchema : last === 'search' ? searchSchema : stationSchema;
  return Object.keys(shape).filter((key) => key !== '$schema');
}
