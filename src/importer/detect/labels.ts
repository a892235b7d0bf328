import { NUMBER_KEYS } from '../../solver/model/station-fields.js';
import type { Field } from '../mapping/fields.js';
import { squeeze, wordSet } from '../values/squeeze.js';
import { parseUnit, type Unit } from '../values/units.js';
import { NAMES, QUALIFIERS, STANDARD_MINUTES } from './vocabulary.js';

interface Meaning {
  /** Null if the text names only a unit, or nothing known. */
  field: Field | null;
  /** Lower is preferred. */
  rank: number;
  vague: boolean;
  /** Known only once a word was left out. */
  qualified?: boolean;
}

export interface Label extends Meaning {
  unit: Unit | null;
  /** The text without its unit and brackets: word by word, and squeezed. */
  words: string[];
  stem: string;
  /** Words in brackets that are no known unit. */
  remark: string | null;
}

/** A longer text is a note. */
const LONGEST = 120;
const UNKNOWN: Meaning = { field: null, rank: 0, vague: true };
const STATISTICS = /^(mean|scv|cv|sd|variance|distribution|low|mode|high)$/;

const KNOWN = new Map<string, Meaning>();
const OWN_NAMES = Object.fromEntries(NUMBER_KEYS.map((key) => [key, `${key}|`]));
for (const [field, list] of Object.entries({ ...OWN_NAMES, ...NAMES }) as [Field, string][]) {
  const [clear, vague] = list.split('|').map((names) => names.split(',').filter(Boolean));
  for (const [rank, name] of [...clear, ...vague].entries())
    KNOWN.set(squeeze(name), { field, rank, vague: rank >= clear.length });
}
const [NEUTRAL, IN_MINUTES] = [QUALIFIERS, STANDARD_MINUTES].map(wordSet);

/** Reads "Cycle Time", "MTTR (min)", "mttr_min", "mean in seconds" or "CV %". */
export function parseLabel(cell: unknown): Label {
  const text =
    typeof cell === 'string' && cell.length <= LONGEST ? cell.normalize('NFKC').replace(/\s+/g, ' ') : '';
  const brackets = [...text.matchAll(/[([{]([^)\]}]*)[)\]}]/g)].map(([, inside]) => inside.trim());
  const outside = text
    .replace(/[([{][^)\]}]*[)\]}]/g, ' ')
    .replace(/[*:\s]+$/, '')
    .replace(/^# ?(?=[a-z])/i, 'no ')
    .replace(/(?<=[a-z]) ?#$/i, ' no')
    .trim();
  const { words, unit: trailing } = splitUnit(outside);
  const stem = words.join('');
  const unit =
    brackets.map(readUnit).find(Boolean) ?? trailing ?? (IN_MINUTES.has(stem) ? parseUnit('min') : null);
  const known = lookUp(words) ?? (unit?.kind === 'rate' ? rateNamed(words) : undefined);

  // "CV (squared)" and "Buffer (min)" are other fields than their stems, and "Cycle time (SD)" is a standard deviation.
  const [inside = ''] = brackets.filter((one) => known?.field !== 'duration' || !readUnit(one)).map(squeeze);
  const other = [stem + inside, inside + stem, known?.field === 'duration' ? inside : '']
    .map((whole) => KNOWN.get(whole))
    .find((one) => one && one.field !== known?.field);
  if (other && KNOWN.has(stem) && inside) {
    const own = brackets.find((one) => squeeze(one) !== inside && readUnit(one));
    return { ...other, unit: own ? readUnit(own) : trailing, words, stem, remark: null };
  }
  const remark = brackets.find((one) => /\p{L}/u.test(one) && !readUnit(one) && !KNOWN.has(squeeze(one)));
  return { ...(known ?? UNKNOWN), unit, words, stem, remark: remark ?? null };
}

/** "UPH" is a rate. So is "ideal UPH", though beside a time it may be a target. */
function rateNamed(words: string[]): Meaning | undefined {
  const meaning = KNOWN.get('rate') as Meaning;
  return words.every((word) => NEUTRAL.has(word)) ? { ...meaning, vague: words.length > 0 } : undefined;
}

function readUnit(text: string): Unit | null {
  // A variance is in the square of its unit.
  return parseUnit(text.replace(/^in /i, '').replace(/(?<=[a-z])\^?2$/i, ''));
}

function splitUnit(text: string): { words: string[]; unit: Unit | null } {
  const pieces = text
    .replace(/(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})|(?<=[a-zA-Z]{2})(?=\d)|(?=%)/g, ' ')
    .split(/[\s_,-]+|(?=\/)/)
    .filter(Boolean);
  const wordsUpTo = (end: number): string[] => pieces.slice(0, end).map(squeeze).filter(Boolean);
  const whole = { words: wordsUpTo(pieces.length), unit: null };
  if (pieces[0] === '%') return { ...whole, unit: parseUnit('%') };
  // The s of "time_s" is no plural.
  if (!/^[%s]$/i.test(pieces.at(-1) ?? '') && lookUpPlain(squeeze(text))) return whole;
  for (let first = 0; first < pieces.length; first++) {
    const words = wordsUpTo(first);
    const ending = pieces.slice(first).join(' ');
    // The slash of "time/s" divides by the unit; that of "rate/s" belongs to it.
    const isTime =
      first > 0 && /^(duration|mean|sd|mt..|setup|transit|low|mode|high)$/.test(lookUp(words)?.field ?? '');
    const unit = readUnit(isTime ? ending.replace(/^\//, '') : ending);
    if (unit)
      return {
        words,
        unit: unit.kind === 'time' && isPer(words) ? { kind: 'rate', factor: 1 / unit.factor } : unit,
      };
  }
  return whole;
}

/** Tries the words as they are, and then with ever more of the qualifiers at either end left out. */
export function lookUp(words: readonly string[]): Meaning | undefined {
  const plain = lookUpPlain(words.join(''));
  if (plain) return plain;
  const shorter = [1, 2].flatMap((count) => [
    ...(NEUTRAL.has(words.slice(0, count).join('')) ? [words.slice(count)] : []),
    ...(NEUTRAL.has(words.slice(-count).join('')) ? [words.slice(0, -count)] : []),
  ]);
  for (const rest of shorter) {
    const found = rest.length > 0 && words.length <= 6 ? lookUp(rest) : undefined;
    if (found) return { ...found, qualified: true };
  }
  return undefined;
}

/** A statistic or an end may stand before or after the name of the time: "avg cycle time", "start process time". */
function lookUpPlain(stem: string): Meaning | undefined {
  if (KNOWN.has(stem)) return KNOWN.get(stem);
  for (let cut = 2; cut < stem.length - 1; cut++) {
    // Before a time, min is no unit.
    const halves = [stem.slice(0, cut).replace(/^min$/, 'minimum'), stem.slice(cut).replace(/^of/, '')].map(
      (half) => KNOWN.get(half),
    );
    const time = halves.findIndex((half) => half?.field === 'duration');
    const statistic = halves[1 - time];
    const isEnd = /^(start|end)$/.test(time === 0 ? stem.slice(cut) : stem.slice(0, cut));
    if (time >= 0 && (isEnd || STATISTICS.test(statistic?.field ?? ''))) return statistic;
  }
  return undefined;
}

/** The minute of "units per machine minute" is that of a rate, unlike that of "time per machine min". */
function isPer(words: string[]): boolean {
  return /^(?!.*(time|duration|ct) ).* per (machine|running|operating|working)$/.test(words.join(' '));
}
