import { refuse } from '../../solver/checks.js';
import { type Distribution, type Time, thirdMoment } from '../../solver/model/time.js';
import { type Expression, parseExpression } from './expression.js';
import { readQuantity } from './fields.js';
import { mapValues } from './lists.js';
import type { Notation } from './numbers.js';
import { parseQuantity, type Quantity } from './quantity.js';
import type { Unit } from './units.js';

interface Shape {
  distribution: Distribution;
  times: Record<string, number>;
}

const MOST_UNIFORM_SCV = 1 / 3;
/** Third moments that differ by less are the same, but for rounding. */
const SAME = 1e-9;

/** The fields that a time such as TRIA(4, 6, 11) stands for. Null for any other value. */
export function expandTime(
  given: unknown,
  unit: Unit | null,
  notation?: Notation,
): Record<string, Quantity | string> | null {
  const expression = parseExpression(given);
  if (!expression) return null;
  const { form, values, shift, factor } = expression;
  const timeOf = (text: string, field: string): Quantity =>
    readQuantity(field, `${text} ${expression.unit}`.trim(), unit, notation);
  function withTimes(
    distribution: Distribution,
    times?: Record<string, Quantity>,
  ): ReturnType<typeof expandTime> {
    const points = [times?.low, times?.mode, times?.high].flatMap((time) => time?.value ?? []);
    if (points.some((value, i) => value < points[i - 1]))
      refuse('mean', 'a time whose points rise from the shortest to the longest', given);
    return { ...times, distribution };
  }
  // Here each argument is a time, and may have a unit of its own.
  if (form.own && !shift && !factor) {
    const times = form.own.fields.map((field, i) => [field, timeOf(values[i], field)]);
    return withTimes(form.own.distribution, Object.fromEntries(times));
  }
  const shape = shapeOf(expression, notation);
  if (!shape || !Object.values(shape.times).every((time) => Number.isFinite(time) && time >= 0))
    refuse('mean', 'an expression whose arguments are plain numbers that give a time of 0 or more', given);
  const { value, kind } = timeOf('1', 'mean');
  return withTimes(
    shape.distribution,
    mapValues(shape.times, (time) => ({ value: time * value, kind })),
  );
}

/** Of an expression whose arguments are plain numbers. */
function shapeOf(expression: Expression, notation?: Notation): Shape | null {
  function numberOf(text: string): number {
    const quantity = parseQuantity(text, null, notation);
    return quantity?.kind === 'bare' ? quantity.value : Number.NaN;
  }
  const values = expression.values.map(numberOf);
  const shift = numberOf(expression.shift ?? '0');
  const factor = numberOf(expression.factor ?? '1');
  const { own, moment } = expression.form;
  if (moment) {
    const moments = [1, 2, 3].map((n) => factor ** n * moment(n, values));
    return nearestTime(shift, moments);
  }
  const times = own?.fields.map((field, i) => [field, factor * values[i] + (field === 'sd' ? 0 : shift)]);
  return own && times ? { distribution: own.distribution, times: Object.fromEntries(times) } : null;
}

/** The model has no shifted distributions. This one has the same mean and SD, and the nearest third moment. */
function nearestTime(shift: number, [first, second, third]: number[]): Shape | null {
  const mean = shift + first;
  const scv = Math.max(0, second - first ** 2) / mean ** 2;
  if (!(mean > 0 && Number.isFinite(scv + third))) return null;
  if (scv < SAME) return { distribution: 'deterministic', times: { mean } };
  const wanted = (shift ** 3 + 3 * shift ** 2 * first + 3 * shift * second + third) / mean ** 3;
  const kinds: Distribution[] = ['gamma', 'lognormal', 'weibull'];
  if (scv <= MOST_UNIFORM_SCV) kinds.push('uniform');
  const errors = kinds.map((kind) => Math.abs(thirdMoment({ kind, mean, scv } as Time) - wanted));
  const distribution = kinds[errors.findIndex((error) => error <= Math.min(...errors) + SAME)];
  return { distribution, times: { mean, sd: mean * Math.sqrt(scv) } };
}
