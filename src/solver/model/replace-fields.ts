import { LOCATION, SPREAD } from './check-time.js';

/** A station, a machine or a stop, in any of its forms. */
// biome-ignore lint/suspicious/noExplicitAny: The readers hold values with their units, and the solver holds numbers.
export type Fields = Record<string, any>;

/** A file may also give a variance. */
const ANY_SPREAD = [...SPREAD, 'variance'];
const TIME_BETWEEN_FAILURES = ['mtbf', 'failureRate'];
/** The fields of each group give one quantity in different ways. */
const SAME_QUANTITY: (readonly string[])[] = [
  LOCATION,
  ANY_SPREAD,
  TIME_BETWEEN_FAILURES,
  ['mttr', 'repairRate'],
  ['scrap', 'yield'],
];
const GIVEN_BY_SAMPLES = [...LOCATION, ...ANY_SPREAD, 'distribution', 'low', 'mode', 'high'];

/** The field itself, and the others that give the same quantity. */
export function synonymsOf(field: string): readonly string[] {
  return SAME_QUANTITY.find((fields) => fields.includes(field)) ?? [field];
}

/** A copy with these values, and without the fields that would contradict them. */
export function replaceFields(holder: Fields, values: Fields): Fields {
  const displaced = Object.entries(values).flatMap(([field, value]) => displacedBy(holder, field, value));
  return Object.assign(
    fieldsWhere(holder, (field) => field in values || !displaced.includes(field)),
    values,
  );
}

/** A copy with only some of the fields. It runs for each variant of a sample, where `Object.fromEntries` is too slow. */
export function fieldsWhere<T extends Fields>(
  holder: T,
  isKept: (field: string, value: unknown) => boolean,
): T {
  const kept: Fields = {};
  for (const field of Object.keys(holder)) if (isKept(field, holder[field])) kept[field] = holder[field];
  return kept as T;
}

function displacedBy(holder: Fields, field: string, value: unknown): readonly string[] {
  const synonyms = synonymsOf(field);
  if (field === 'samples') return GIVEN_BY_SAMPLES;
  if (field === 'distribution' && fixesSpread(value)) return ANY_SPREAD;
  if (ANY_SPREAD.includes(field) && fixesSpread(holder.distribution)) return [...synonyms, 'distribution'];
  // Any two of the MTBF, the MTTR and the availability give the third.
  if ((field === 'mtbf' || field === 'mttr') && holder.mtbf && holder.mttr)
    return [...synonyms, 'availability'];
  if (field === 'availability' && holder.mttr) return TIME_BETWEEN_FAILURES;
  return synonyms;
}

export function fixesSpread(distribution: unknown): boolean {
  return distribution === 'exponential' || distribution === 'deterministic';
}
