import { readQuantity } from '../importer/values/fields.js';
import type { TimeScale } from '../importer/values/time-scale.js';
import type { Planning } from '../search/goal/planning.js';
import type { ExistingLine } from '../search/space/existing-line.js';
import { checkWhole, refuse, showValue, within, withoutUndefined } from '../solver/checks.js';
import { InputError } from '../solver/errors.js';
import { LINE_LIMITS } from '../solver/limits.js';
import type { LineFields } from '../solver/model/check-line.js';
import type { WrittenStation } from '../solver/model/check-station.js';
import { refuseUnknown } from '../solver/model/resources.js';
import { PALLETS, REPAIRERS } from '../solver/model/shorthands.js';
import { checkShift } from '../solver/options.js';
import { changesOf } from './changes.js';
import { decisionsOf } from './decisions.js';
import { hasPrices, yearOf } from './economics.js';
import { workAlike } from './idle.js';
import { readRunningCost } from './running-cost.js';
import { scenariosOf } from './scenarios.js';
import type { SearchInput, StudyInput } from './schema.js';
import { listedOf, rangesOf } from './shared.js';
import type { Option, SearchSettings, Study } from './types.js';
import { toVariation } from './variations.js';

// The keys of a study that are about money, caps and things to buy.

type Goals = Pick<
  SearchSettings,
  'objective' | 'maxWip' | 'maxLeadTime' | 'pallets' | 'counts' | 'horizon' | 'demand'
>;

export function readGoals(search: SearchInput, line: LineFields, scale: TimeScale): Goals {
  const { objective, maxWip, demand } = search;
  const maxLeadTime = readDuration('maxLeadTime', search.maxLeadTime, scale);
  const horizon = readDuration('horizon', search.horizon, scale);
  checkShift(horizon, demand);
  return withoutUndefined({ objective, maxWip, maxLeadTime, horizon, demand, ...readRanges(search, line) });
}

function readDuration(key: string, given: number | string | undefined, scale: TimeScale): number | undefined {
  if (given === undefined) return undefined;
  // 8:00 could be hours or minutes.
  if (/^\d+:\d+$/.test(String(given))) refuse(key, 'a time with a unit, such as 8h or 20min', given);
  const time = scale.readNamed(key, 'mean', readQuantity('mean', given, null, undefined, key));
  return time > 0 ? time : refuse(key, 'a time above 0', given);
}

/** A study keeps the range of the pallets in a field of its own. Any line can be given pallets. */
function readRanges(search: SearchInput, line: LineFields): Pick<Goals, 'pallets' | 'counts'> {
  const known = [...listedOf(line), ...(line.repairers ? [{ name: REPAIRERS }] : [])];
  const isKnown = (name: string): boolean => known.some((one) => one.name === name);
  const ranges = rangesOf(search);
  for (const name of Object.keys(ranges))
    if (name !== PALLETS && !isKnown(name)) refuseUnknown('counts', 'loop or resource', name, known);
  const pallets = PALLETS in ranges && !isKnown(PALLETS) ? toRange(PALLETS, ranges[PALLETS]) : undefined;
  const counts = Object.entries(ranges)
    .filter(([name]) => isKnown(name))
    .map(([name, range]) => [name, toRange(name, range)]);
  return { pallets, counts: counts.length > 0 ? Object.fromEntries(counts) : undefined };
}

function toRange(name: string, range: number | string): { from: number; to: number } {
  const [from, to = from] = String(range)
    .split('..')
    .map((count) => checkWhole(name, Number(count), 1, LINE_LIMITS.pallets));
  return from <= to ? { from, to } : refuse(name, 'a rising range', range);
}

export function readOptions(
  { options }: StudyInput,
  line: LineFields & { stations: WrittenStation[] },
  scale: TimeScale,
): Option[] | undefined {
  return options?.map(({ name: given, set, cost, runningCost }, index) => {
    function read(): Option {
      const name = String(given);
      if (options?.slice(0, index).some((other) => String(other.name) === name))
        throw new InputError('another option has that name', 'name-taken');
      if (cost === undefined && runningCost === undefined)
        throw new InputError('give its cost, or its runningCost; 0 is free', 'option-needs-cost');
      const changes = Object.entries(set).map(([key, value]) =>
        within(`set: ${showValue(key)}`, () => toVariation(key, [value], line, scale)),
      );
      return {
        name,
        cost: cost ?? 0,
        runningCost: 0,
        ...readRunningCost('runningCost', runningCost, scale),
        set: changes,
      };
    }
    return within(`option ${showValue(given)}`, read, { path: ['options', index] });
  });
}

/** Refuses now what would otherwise be passed over in the middle of a run. */
export function checkOptionsToBuy(study: Study): void {
  const [{ line, lineWith }] = scenariosOf({ ...study, vary: [] });
  function check({ set }: Option): void {
    if (study.search.pallets && set.some(({ field }) => field === 'pallets'))
      throw new InputError(
        'it sets the pallets, which search.pallets is to choose; give only one',
        'chosen-twice',
      );
    const counted = set.find(({ shared, field }) =>
      Object.hasOwn(study.search.counts ?? {}, field === 'count' ? (shared as string) : field),
    );
    if (counted)
      throw new InputError(
        `it sets ${counted.label}, which search.counts is to choose; give only one`,
        'chosen-twice',
      );
    if (workAlike(line, lineWith(changesOf(set)))) throw new InputError('it changes nothing on this line');
  }
  for (const [index, option] of (study.options ?? []).entries())
    within(`option ${showValue(option.name)}`, () => check(option), { path: ['options', index, 'set'] });
}

/** Null where sections and changes limit nothing. */
export function existingLineOf({ search, buffers: today }: Study): ExistingLine | null {
  const key = (['add', 'section', 'maxChanges'] as const).find((one) => search[one] !== undefined);
  if (key && !today)
    throw new InputError(
      `${key} needs today's buffers: give them in the file, or with --buffers`,
      'needs-buffers',
      { path: ['search', key] },
    );
  if (!today) return null;
  const { section = today.map(() => 1), maxChanges = today.length } = search;
  return maxChanges < today.length || section.some((size) => size > 1)
    ? { today, section, maxChanges }
    : null;
}

export function planningOf(study: Study): Planning {
  const { search, economics } = study;
  return {
    objective: search.objective ?? 'throughput',
    maxWip: search.maxWip ?? null,
    maxLeadTime: search.maxLeadTime ?? null,
    decisions: decisionsOf(study),
    runningCosts: Object.fromEntries(
      listedOf(study).map(({ name, runningCost = 0, paidPer }) => [name, { runningCost, paidPer }]),
    ),
    existing: existingLineOf(study),
    economics: economics ?? null,
    hasPrices: hasPrices(study),
    year: yearOf(study),
    output: checkShift(search.horizon, search.demand),
  };
}
