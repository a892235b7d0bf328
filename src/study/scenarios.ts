import type { Economics } from '../search/goal/planning.js';
import { checkRange, refuse, within } from '../solver/checks.js';
import { InputError } from '../solver/errors.js';
import { applyChanges, type Change } from '../solver/model/change.js';
import { writeStation } from '../solver/model/check-station.js';
import type { Line } from '../solver/model/line.js';
import { HOUR, YEAR } from '../solver/model/working-time.js';
import { sum } from '../solver/numeric/sums.js';
import { changesOf } from './changes.js';
import { lineBuilder } from './line-builder.js';
import { valueText } from './scenario-values.js';
import type { NamedScenario, PricedLine, Study, Variation, WrittenLine } from './types.js';

/** The label of the one scenario of a study without what-ifs. */
export const UNCHANGED = 'base';

/** The label of the one answer for several scenarios. */
export const ALL = 'all';

export interface Scenario extends Pick<NamedScenario, 'target' | 'fillRate'> {
  label: string;
  /** Those of a study sum to 1. */
  weight: number;
  /** One for each what-if. */
  values: Variation['values'];
  line: Line;
  economics?: Economics;
  /** With these changes applied after the scenario's own. Throws an `InputError` if the line cannot take them. */
  lineWith(changes: readonly Change[]): Line;
  /** Its own changes to the study's line. */
  changes: Change[];
  /** The keys that gave those, each with its one value. */
  variations: Variation[];
}

type VariedLine = PricedLine & Pick<Study, 'vary' | 'timeUnit'>;
type Sampled = Pick<Study, 'vary'> & { search?: { sample?: number } };

/** Whether the what-ifs are to be sampled, and not crossed. */
export function isSampled({ vary, search }: Sampled): boolean {
  return search?.sample !== undefined || vary.some(({ isRange }) => isRange);
}

/** The named scenarios, or every combination of the what-ifs, or the line itself if there are neither or those are sampled. */
export function scenariosOf(study: VariedLine & Sampled & Pick<Study, 'scenarios'>): Scenario[] {
  const { scenarios } = study;
  if (!scenarios) return combinationsOf(isSampled(study) ? { ...study, vary: [] } : study);
  const build = scenarioBuilder(study);
  const total = sum(scenarios.map(({ weight }) => weight));
  return scenarios.map(({ name, weight, set, ...goal }) => ({
    ...build(name, set),
    ...goal,
    weight: weight / total,
  }));
}

/** The last what-if changes fastest. */
export function combinationsOf(study: VariedLine): Scenario[] {
  const { vary, timeUnit } = study;
  const build = scenarioBuilder(study);
  const combinations = vary.reduce<Variation['values'][]>(
    (heads, { values }) => heads.flatMap((head) => values.map((value) => [...head, value])),
    [[]],
  );
  return combinations.map((values) => {
    const own = withValues(vary, values);
    const label = own.map((one) => `${one.label}=${valueText(one, timeUnit)}`).join(', ');
    if (!label) return build(UNCHANGED, own);
    const scenario = within(`vary: ${label}`, () => build(label, own), { path: ['vary'] });
    return { ...scenario, values, weight: 1 / combinations.length };
  });
}

/** Each what-if with the one value of its position. */
export function withValues(vary: readonly Variation[], values: Variation['values']): Variation[] {
  return vary.map(({ isRange: _isRange, ...variation }, i) => ({ ...variation, values: [values[i]] }));
}

/** For each what-if, the grid in which all the others keep their first value. */
export function oneAtATime(vary: Variation[]): Variation[][] {
  const first = withValues(
    vary,
    vary.map(({ values }) => values[0]),
  );
  return vary.map((variation, i) => first.with(i, variation));
}

/** Each of the `variations` has one value. */
export function scenarioWith(study: PricedLine, label: string, variations: Variation[]): Scenario {
  return scenarioBuilder(study)(label, variations);
}

export function scenarioBuilder(study: PricedLine): (label: string, variations: Variation[]) => Scenario {
  const build = lineBuilder(study);
  return (label, variations) => {
    const changes = changesOf(variations);
    const lineWith = (later: readonly Change[]): Line => build(changes, later);
    return {
      label,
      weight: 1,
      values: [],
      line: lineWith([]),
      economics: economicsWith(study, changes),
      lineWith,
      changes,
      variations,
    };
  };
}

export function economicsWith(study: PricedLine, changes: readonly Change[]): Economics | undefined {
  const own = changes.filter(({ target }) => target.kind === 'economics');
  if (own.length === 0) return study.economics;
  if (!study.economics)
    throw new InputError('the study has no economics to change; give it some, such as { margin: 12 }');
  const { economics } = applyChanges({ stations: [], economics: study.economics }, own);
  const { margin, life = 1, interest = 0, hoursPerYear = 1 } = economics;
  if (!(margin > 0)) refuse('economics.margin', 'a number above 0', margin);
  checkRange('economics.life', life, 0.01, 100);
  checkRange('economics.interest', interest, 0, 1);
  checkRange('economics.hoursPerYear', hoursPerYear, 1, YEAR / HOUR);
  return economics;
}

/** The changed stations are written out again, so that further changes meet them as they would a study's own. */
export function withChanges<Own extends WrittenLine>(study: Own, changes: readonly Change<unknown>[]): Own {
  const changed = applyChanges(study, changes);
  const stations = changed.stations.map((station, position) =>
    station === study.stations[position] ? station : writeStation(station, position),
  );
  return { ...changed, stations };
}
