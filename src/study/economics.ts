import { parseQuantity } from '../importer/values/quantity.js';
import type { TimeScale } from '../importer/values/time-scale.js';
import type { Economics } from '../search/goal/planning.js';
import { refuse, within, withoutUndefined } from '../solver/checks.js';
import { InputError } from '../solver/errors.js';
import { checkLine } from '../solver/model/check-line.js';
import { HOUR, YEAR } from '../solver/model/working-time.js';
import { changesOf } from './changes.js';
import { decisionsOf } from './decisions.js';
import { atKey } from './keys.js';
import { usesShifts } from './running-cost.js';
import { economicsWith } from './scenarios.js';
import { INTEREST_RULE, type Settings, type StudyInput } from './schema.js';
import { perBuffer } from './sizes.js';
import type { Study, WrittenLine } from './types.js';
import { toVariation } from './variations.js';

export function readEconomics(
  { economics }: StudyInput,
  bufferCount: number,
  scale: TimeScale,
): Economics | undefined {
  if (!economics) return undefined;
  const { holding = 0, place = 0, pallet = 0, interest } = economics;
  return withoutUndefined({
    ...economics,
    holding: scale.read('rate', holding, 'economics.holding'),
    place: perBuffer('economics.place', place, bufferCount).map((one) =>
      scale.read('rate', one, 'economics.place'),
    ),
    pallet: scale.read('rate', pallet, 'economics.pallet'),
    interest: interest === undefined ? interest : readInterest(interest),
  });
}

/** The keys of `set` that change the economics, which can be read only once the line is known. */
export function splitLater(later: Settings): { ofLine: Settings; ofEconomics: Settings } {
  const having = (isWanted: boolean): Settings =>
    Object.fromEntries(Object.entries(later).filter(([key]) => /^economics\./i.test(key) === isWanted));
  return { ofLine: having(false), ofEconomics: having(true) };
}

/** A study without economics may get them so. */
export function withSettings(
  economics: Economics | undefined,
  settings: Settings,
  line: WrittenLine,
  scale: TimeScale,
): Economics | undefined {
  const variations = Object.entries(settings).map(([key, value]) =>
    atKey('set', key, () => toVariation(key, [value], line, scale)),
  );
  if (variations.length === 0) return economics;
  const none = { margin: 0, holding: 0, place: checkLine(line).links.map(() => 0), pallet: 0 };
  return within('set', () => economicsWith({ ...line, economics: economics ?? none }, changesOf(variations)));
}

/** A bare 1 or 10 is more likely a percentage than a rate of 100% or 1,000%, so it is refused. */
function readInterest(given: number | string): number {
  const { value = -1, kind = '' } = parseQuantity(given) ?? {};
  const isValid = value >= 0 && ((kind === 'share' && value <= 1) || (kind === 'bare' && value < 1));
  return isValid ? value : refuse('economics.interest', INTEREST_RULE, given);
}

/** Refuses a study that leaves the length of its year open, or gives it twice. */
export function checkYear(study: Study): void {
  const { life, interest, hoursPerYear } = study.economics ?? {};
  if (interest !== undefined && life === undefined)
    throw new InputError(
      'economics.interest needs economics.life, the years over which an investment is judged',
      'interest-needs-life',
    );
  if (life === undefined && hoursPerYear === undefined) return;
  if (!study.timeUnit)
    throw new InputError(
      `economics.${life === undefined ? 'hoursPerYear' : 'life'} counts in years, and the line's times have no unit; say what they are in with --time-unit, such as --time-unit s`,
      'year-needs-units',
    );
  if (usesShifts(study) && hoursPerYear !== undefined)
    throw new InputError(
      'economics.hoursPerYear contradicts the shifts, which give the hours of a year; remove it',
      'year-given-twice',
    );
  if (yearOf(study) === null)
    throw new InputError(
      'economics.life needs economics.hoursPerYear, such as 2000, since no shifts say for how long the line runs in a year',
      'life-needs-hours',
    );
}

/** The simulated seconds in a year. Null if the study does not say. */
export function yearOf(study: Study): number | null {
  if (!study.timeUnit) return null;
  if (usesShifts(study)) return YEAR;
  const hours = study.economics?.hoursPerYear;
  return hours === undefined ? null : hours * HOUR;
}

/** A cost of 1 for every place only counts them, unless the study is about money. */
export function hasPrices(study: Study): boolean {
  if (costsLength(study)) return false;
  const { cost } = study.search;
  return (
    Boolean(cost?.some((price) => price !== 1 || study.economics)) ||
    decisionsOf(study).some((decision) => decision.kind === 'option' || decision.cost > 0)
  );
}

/** Whether the cost of a place is only its length, by which a budget in metres counts it. */
function costsLength({ sizeUnit, search: { cost } }: Study): boolean {
  return Boolean(sizeUnit && cost?.every((price, link) => price === 1 / sizeUnit.places[link]));
}
