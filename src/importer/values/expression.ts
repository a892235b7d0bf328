import type { Distribution } from '../../solver/model/time.js';
import { logGamma } from '../../solver/numeric/log-gamma.js';

// Times as simulation tools write them, such as TRIA(4, 6, 11) or 3 + EXPO(2.5), with the arguments in Arena's order.

interface Form {
  name: RegExp;
  /** How many arguments it takes. */
  count: number | 'pairs';
  /** The distribution, if the model has it, with a field for each argument. */
  own?: { distribution: Distribution; fields: string[] };
  /** E[Xⁿ], or NaN for arguments that give no distribution. A form without it keeps its kind when it is shifted. */
  moment?(n: number, values: number[]): number;
}

export interface Expression {
  form: Form;
  values: string[];
  /** As in shift + factor * FORM(values). */
  shift?: string;
  factor?: string;
  /** What stood after the brackets. */
  unit: string;
}

const ownForm = (distribution: Distribution, ...fields: string[]): Omit<Form, 'name'> => ({
  count: fields.length,
  own: { distribution, fields },
});

// Other tools write Gamma, Weibull and Erlang in full, with other arguments, so only Arena's short names are read.
const FORMS: Form[] = [
  { name: /^(random\.)?tri(a|ang|angle|angular)?$/, ...ownForm('triangular', 'low', 'mode', 'high') },
  { name: /^(random\.)?uni(f|form)?$/, ...ownForm('uniform', 'low', 'high') },
  { name: /^(random\.)?norm(al)?$/, ...ownForm('normal', 'mean', 'sd') },
  { name: /^(random\.)?const(ant)?$/, ...ownForm('deterministic', 'mean') },
  {
    name: /^(random\.)?logn$/,
    ...ownForm('lognormal', 'mean', 'sd'),
    moment: (n, [mean, sd]) => mean ** n * (1 + (sd / mean) ** 2) ** ((n * (n - 1)) / 2),
  },
  {
    name: /^(random\.)?exp(o|onential)?$/,
    ...ownForm('exponential', 'mean'),
    moment: (n, [mean]) => mean ** n * rising(1, n),
  },
  {
    name: /^erla$/,
    count: 2,
    moment: (n, [phaseMean, phases]) =>
      Number.isInteger(phases) ? phaseMean ** n * rising(phases, n) : Number.NaN,
  },
  { name: /^gamm$/, count: 2, moment: (n, [scale, shape]) => scale ** n * rising(shape, n) },
  { name: /^weib$/, count: 2, moment: (n, [scale, shape]) => scale ** n * Math.exp(logGamma(1 + n / shape)) },
  { name: /^beta$/, count: 2, moment: (n, [first, second]) => rising(first, n) / rising(first + second, n) },
  {
    name: /^pois$/,
    count: 1,
    moment: (n, [mean]) => [mean, mean ** 2 + mean, mean ** 3 + 3 * mean ** 2 + mean][n - 1],
  },
  { name: /^disc(rete)?$/, count: 'pairs', moment: (n, pairs) => overPairs(pairs, (_, to) => to ** n) },
  {
    name: /^cont(inuous)?$/,
    count: 'pairs',
    moment: (n, pairs) =>
      overPairs(pairs, (from, to) =>
        to > from ? (to ** (n + 1) - from ** (n + 1)) / (n + 1) / (to - from) : to ** n,
      ),
  },
];

const AMOUNT = String.raw`[\d.,]+(?:e[+-]?\d+)?`;
const CALL = new RegExp(
  String.raw`^(?:(?<shift>-?${AMOUNT}) *\+ *)?(?:(?<factor>${AMOUNT}) *\* *)?(?<name>[a-z.]+) *\((?<inside>[^()]{1,2000})\)` +
    `(?: *(?<lateShift>[+-] *${AMOUNT}))? *(?<unit>[a-z.]*)$`,
  'i',
);
const SEPARATORS = [/;/, /, +/, /,/, /$^/];

export function parseExpression(cell: unknown): Expression | null {
  const groups = typeof cell === 'string' && cell.includes('(') ? CALL.exec(cell)?.groups : undefined;
  const form = groups && FORMS.find(({ name }) => name.test(groups.name.toLowerCase()));
  if (!form || (groups.shift && groups.lateShift)) return null;
  const { inside, factor, unit } = groups;
  // In EXPO(5,1) the second number may as well name a stream of random numbers.
  if (form.count === 1 && inside.includes(',')) return null;
  const values =
    form.count === 'pairs'
      ? inside.split(inside.includes(';') ? ';' : ',')
      : SEPARATORS.map((mark) => inside.split(mark)).find(({ length }) => length === form.count);
  if (!values?.every((text) => /^\s*\.?\d/.test(text))) return null;
  const shift = groups.shift ?? groups.lateShift?.replaceAll(' ', '');
  return { form, values: values.map((text) => text.trim()), shift, factor, unit };
}

/** x (x + 1) … with n factors. */
function rising(x: number, n: number): number {
  if (!(x > 0)) return Number.NaN;
  return n === 0 ? 1 : x * rising(x + 1, n - 1);
}

/** The pairs are a cumulative probability and a value. `between` gives the mean from one value to the next. */
function overPairs(pairs: number[], between: (from: number, to: number) => number): number {
  if (pairs.length % 2 !== 0 || pairs.at(-2) !== 1) return Number.NaN;
  let sum = 0;
  for (let at = 0; at < pairs.length; at += 2) {
    const probability = pairs[at] - (pairs[at - 2] ?? 0);
    if (probability < 0) return Number.NaN;
    sum += probability * between(pairs[at - 1] ?? pairs[1], pairs[at + 1]);
  }
  return sum;
}
