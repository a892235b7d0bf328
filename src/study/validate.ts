import type * as z from 'zod';
import { didYouMean } from '../importer/values/nearest.js';
import { showValue } from '../solver/checks.js';
import { InputError } from '../solver/errors.js';
import { LINE_KEYS } from '../solver/model/check-line.js';
import { stationLabel } from '../solver/model/station.js';
import { searchSchema } from './schema.js';

type Issue = z.core.$ZodIssue;

const MOST_REPORTED = 5;

/**
 * Parses with zod, and words each problem as: where, which field, what is allowed, what was given. `root` leads from
 * the top of a study to the document, if that is only a part.
 */
export function validate<Schema extends z.ZodType>(
  schema: Schema,
  document: unknown,
  root: PropertyKey[] = [],
): z.output<Schema> {
  const parsed = schema.safeParse(document);
  if (parsed.success) return parsed.data;
  // A misspelt key is the likely cause of whatever else is missing, so it comes first.
  const issues = parsed.error.issues
    .flatMap(innermost)
    .toSorted((a, b) => Number(b.code === 'unrecognized_keys') - Number(a.code === 'unrecognized_keys'));
  const problems = [...new Set(issues.slice(0, MOST_REPORTED).map((issue) => describe(issue, document)))];
  if (issues.length > MOST_REPORTED) problems.push(`and ${issues.length - MOST_REPORTED} more`);
  const [{ path, message: rule }] = issues;
  const field = path[path[0] === 'stations' && path.length > 2 ? 2 : 0]?.toString();
  throw new InputError(problems.join('\n  '), 'bad-value', { field, rule, path: [...root, ...path] });
}

/** Where a value may take several forms, what is wrong inside the form that it has says more. */
function innermost(issue: Issue): Issue[] {
  const inner = (issue.code === 'invalid_union' ? issue.errors.flat() : [])
    .flatMap(innermost)
    .filter(({ path, code }) => path.length > 0 || code === 'unrecognized_keys' || code === 'too_big');
  return inner.length > 0 ? inner.map((one) => ({ ...one, path: [...issue.path, ...one.path] })) : [issue];
}

function describe(issue: Issue, document: unknown): string {
  const { path, message } = issue;
  const [top, position] = path;
  const inStation = top === 'stations' && typeof position === 'number';
  const station = inStation && stationLabel(position, valueAt(document, [top, position, 'name']));
  const subject = [station, fieldName(inStation ? path.slice(2) : path)].filter(Boolean).join(': ');
  if (issue.code !== 'unrecognized_keys') {
    const value = valueAt(document, path);
    const got = issue.code === 'too_big' && Array.isArray(value) ? value.length : showValue(value);
    return `${subject || 'the study'} must be ${message}; got ${got}`;
  }
  const [key] = issue.keys;
  const known = message.split(', ').filter((one) => one !== '$schema');
  let hint = didYouMean(key, known);
  if (path.length === 0 && key in searchSchema.shape) hint = '; it belongs under "search".';
  if (inStation && LINE_KEYS.some((own) => own === key))
    hint = '; it belongs to the whole line, beside "stations".';
  return `${subject && `${subject}: `}unknown key ${showValue(key)}${hint} Allowed: ${known.join(', ')}`;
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
