import { type Entry, machinesOf, type Placed } from '../importer/apply/entry.js';
import { someOf } from '../importer/values/lists.js';
import { type Answer, type Question, setting } from '../importer/values/questions.js';
import { synonymsOf } from '../solver/model/replace-fields.js';
import { stationLabel } from '../solver/model/station.js';

// What a station needs and does not have. No value is ever assumed: `*` in `set` fills only what a file leaves open,
// and `vary` stands in for what is needed.

interface Need {
  /** It looks at a machine with what that takes from its station. */
  isLacking(entry: Entry): boolean;
  why(entry: Entry): string;
  placeholder: string;
  /** Values to try, where nobody knows. */
  range?(entry: Entry): string;
}

/** Each of these gives both a mean and a spread. */
const SHAPES = ['samples', 'phaseType', 'high'];
const FAILURES = ['mtbf', 'failureRate', 'availability'];
/** These make sense only at a station that needs them. */
const NEVER_OPTIONAL = [
  ...['mean', 'scv', 'mttr'].flatMap(synonymsOf),
  ...SHAPES,
  'low',
  'mode',
  'everyParts',
];
/** Repairs from a short jam to a real breakdown, in cycles and in a plant's minutes. */
const REPAIR_CYCLES = [2, 10, 50];
const REPAIR_MINUTES = '2min,10min,30min';
/** From an automatic machine to erratic manual work. */
const CV_RANGE = '0,0.3,1';
const MOST_NAMED = 8;

const has = (entry: Entry, fields: readonly string[]): boolean =>
  fields.some((field) => entry[field as keyof Entry] !== undefined);
const isSome = (quantity?: { value: number }): boolean => (quantity?.value ?? 0) > 0;
const fails = ({ mtbf, failureRate }: Entry): boolean => isSome(mtbf) || isSome(failureRate);
const isRepaired = ({ mttr, repairRate }: Entry): boolean => isSome(mttr) || isSome(repairRate);
const losesTime = ({ availability }: Entry): boolean => (availability?.value ?? 1) < 1;

/** By the field that the user would set. */
const NEEDS: Record<string, Need> = {
  mean: {
    isLacking: (entry) => !has(entry, [...synonymsOf('mean'), ...SHAPES]),
    why: () => 'give mean or rate, or else samples',
    placeholder: 'TIME',
  },
  cv: {
    isLacking: (entry) =>
      !has(entry, [...synonymsOf('cv'), ...SHAPES]) &&
      !/^(exponential|deterministic)$/.test(entry.distribution ?? ''),
    why: () =>
      'give scv, cv or sd (a cv is about 0.05 for an automatic cycle, 0.3 for repetitive manual work and 0.75 for varied)',
    placeholder: 'NUMBER',
    range: () => CV_RANGE,
  },
  distribution: {
    isLacking: (entry) => has(entry, ['low', 'mode', 'high']) && !entry.distribution,
    why: () => 'low and high may be those of a uniform or a triangular time',
    placeholder: 'NAME',
  },
  mttr: {
    isLacking: (entry) => !has(entry, synonymsOf('mttr')) && fails(entry) !== losesTime(entry),
    why: (entry) =>
      losesTime(entry)
        ? 'an availability alone does not say whether stops are short and frequent or long and rare'
        : 'breakdowns need both mtbf and mttr',
    placeholder: 'TIME',
    range: ({ mean }) =>
      mean?.kind === 'bare'
        ? REPAIR_CYCLES.map((count) => Number((count * mean.value).toPrecision(2))).join()
        : REPAIR_MINUTES,
  },
  mtbf: {
    isLacking: (entry) => isRepaired(entry) && !has(entry, [...FAILURES, 'everyParts']),
    why: () => 'breakdowns need both mtbf and mttr',
    placeholder: 'TIME',
  },
};

export function lacks(entry: Entry, need: string): boolean {
  const machines = machinesOf(entry);
  return (machines.length > 0 ? machines : [{}]).some((machine) =>
    NEEDS[need].isLacking({ ...entry, ...machine }),
  );
}

export function lacksLength(stop: Entry): boolean {
  return !has(stop, ['mttr', ...SHAPES]);
}

/** Whether the station cannot do without this field. */
export function isNeeded(entry: Entry, field: string): boolean {
  if (field === 'everyParts') return entry.setup !== undefined && entry.everyParts === undefined;
  if (field === 'distribution' && lacks(entry, 'cv')) return true;
  if (field === 'mtbf' && entry.availability !== undefined && lacks(entry, 'mttr')) return true;
  return synonymsOf(field).some((need) => Object.hasOwn(NEEDS, need) && lacks(entry, need));
}

/** Whether a field that the station can do without is still free. With `bringsRepairs`, `*` also gives a repair time. */
export function isOpen(entry: Entry, field: string, bringsRepairs: boolean): boolean {
  if (FAILURES.includes(field))
    return !has(entry, FAILURES) && (bringsRepairs || field === 'availability' || has(entry, ['mttr']));
  if (field === 'distribution') return !has(entry, ['distribution', 'samples', 'phaseType']);
  return !NEVER_OPTIONAL.includes(field) && !has(entry, synonymsOf(field));
}

/** One question for each field, naming the stations that lack it. */
export function findMissing(stations: Placed[]): Question[] {
  const all = stations.map(({ entry }, position) => ({ position, name: entry.name ?? String(position + 1) }));
  return Object.entries(NEEDS).flatMap(([need, { why, placeholder, range }]) => {
    const lacking = all.filter(({ position }) => lacks(stations[position].entry, need));
    if (lacking.length === 0) return [];
    const names = lacking.map(({ name }) => name);
    const isEverywhere = lacking.length === stations.length;
    const { entry, place } = stations[lacking[0].position];
    const field = need === 'cv' ? 'scv' : need;
    const subject =
      names.length === 1
        ? `${[place, stationLabel(lacking[0].position, entry.name)].filter(Boolean).join(': ')}: ${field} is missing`
        : `${field} is missing at ${isEverywhere ? 'every station' : someOf(names)}`;
    const keys = (need === 'mean' ? names.slice(0, MOST_NAMED) : ['*']).map((name) => `${name}.${need}`);
    const varied = `${names.length === 1 ? names[0] : '*'}.${need}`;
    const answers: Answer[] = [[setting('set', keys[0], placeholder), 'if you know it']];
    if (range)
      answers.push([
        setting('vary', varied, range(entry)),
        'with optimize or sweep, to learn whether it matters',
      ]);
    return askToSet(keys, `${subject}: ${why(entry)}`, answers, { field: need, isEverywhere, lacking });
  });
}

/** A table's changeovers and times by product mean nothing without the mix. */
export function findMissingMix(stations: Placed[]): Question[] {
  const products = [...new Set(stations.flatMap(({ entry }) => Object.keys(entry.byProduct ?? {})))];
  const sequence: Answer = [
    setting('set', 'sequence', products.join() || 'A,A,B'),
    'products in an order that repeats',
  ];
  if (products.length > 0) {
    const keys = products.map((product) => `products.${product}`);
    const text = `products is missing: there are times for ${someOf(products)}, but not how many of each are made`;
    const shares: Answer = [setting('set', keys[0], 'SHARE'), 'for each product, such as 60%'];
    return [askToSet(keys, text, [shares, sequence], { field: 'products' })];
  }
  if (!stations.some(({ entry }) => isSome(entry.setup) && entry.everyParts === undefined)) return [];
  const text = 'there are changeover times (setup), but not how often they happen';
  const answers: Answer[] = [
    [setting('set', '*.everyParts', 'COUNT'), 'a changeover after every so many parts'],
    sequence,
    [setting('set', '*.everyParts', 'never'), 'to leave changeovers out'],
  ];
  return [askToSet(['*.everyParts'], text, answers, { field: 'everyParts' })];
}

/** The command gets all of `keys`, each with the value of the first answer. */
function askToSet(keys: string[], text: string, answers: Answer[], data: Question['data']): Question {
  const [[{ value }]] = answers;
  return { code: 'missing', data, text, answers, flags: keys.flatMap((key) => ['--set', `${key}=${value}`]) };
}
