import { refuse } from '../solver/checks.js';
import { InputError } from '../solver/errors.js';

type Breakdowns = Partial<Record<'mtbf' | 'mttr' | 'failureRate' | 'repairRate' | 'availability', number>>;

/** Availabilities are usually given to a whole percent. */
const AVAILABILITY_ROUNDING = 0.0051;

/** Any two of the time between failures, the repair time and the availability give the first two. Null if it never fails. */
export function toMtbfAndMttr(given: Breakdowns): { mtbf?: number; mttr?: number } | null {
  const { availability } = given;
  const mtbf = timeOrInverse(given, 'mtbf', 'failureRate');
  const mttr = timeOrInverse(given, 'mttr', 'repairRate');
  if (availability !== undefined && !(availability > 0 && availability <= 1))
    refuse('availability', 'above 0 and at most 100%', `${100 * availability}%`);
  // Tables mark a station that never fails with zeros.
  const never = given.failureRate === 0 || (!mtbf && !mttr) || (availability === 1 && !(mtbf && mttr));
  if (never && (availability ?? 1) === 1) return null;
  if (availability === undefined) return { mtbf, mttr };

  const downRatio = (1 - availability) / availability;
  const rounded = (time: number): number => Number(time.toPrecision(12));
  if (mtbf === undefined && mttr) return { mtbf: rounded(mttr / downRatio), mttr };
  if (mttr === undefined && mtbf) return { mtbf, mttr: rounded(mtbf * downRatio) };
  if (!mtbf || mttr === undefined)
    throw new InputError(
      'mttr is missing: an availability alone does not say whether stops are short and frequent or long and rare',
    );
  const implied = mtbf / (mtbf + mttr);
  if (Math.abs(implied - availability) <= AVAILABILITY_ROUNDING) return { mtbf, mttr };
  throw new InputError(
    `availability contradicts mtbf and mttr, which make it ${(100 * implied).toFixed(1)}% and not ${(100 * availability).toFixed(1)}%; give only two of them`,
  );
}

function timeOrInverse(
  given: Breakdowns,
  time: 'mtbf' | 'mttr',
  rate: 'failureRate' | 'repairRate',
): number | undefined {
  const value = given[time];
  const inverse = given[rate];
  if (!inverse) return value;
  if (value !== undefined && Math.abs(value * inverse - 1) > 0.01)
    throw new InputError(`${time} and ${rate} contradict each other; give only one`);
  return value ?? 1 / inverse;
}
