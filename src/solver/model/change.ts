import { showValue, withoutUndefined } from '../checks.js';
import { InputError } from '../errors.js';
import { expandTaskChanges, type WorkChange, withChangedWork } from '../tasks/change-tasks.js';
import { changeMix, changeWholeLine } from './change-line.js';
import type { Change, Changeable, Kept, StationTarget } from './change-types.js';
import { checkStation, type StationInput } from './check-station.js';
import { type LinkInput, listFeeds } from './feeds.js';
import { withFigure } from './keep-all.js';
import { withRatio } from './keep-ratio.js';
import { stationKeepingShape, stopKeepingShape } from './keep-shape.js';
import type { Line } from './line.js';
import { type Fields, replaceFields } from './replace-fields.js';
import type { Station } from './station.js';
import { toInput } from './station-input.js';
import type { StopInput } from './stops.js';

// The one way to give a field of a line another value. `set`, `vary`, options, counts and levers are parsers that
// give changes, and `applyChanges` applies them.

export type { Change, Kept, StationTarget, Target } from './change-types.js';

export type StationChange<Value = unknown> = Change<Value> & { target: StationTarget };

const STOP_FIELDS = ['mtbf', 'mttr', 'everyParts'];

/** The change that gives a loop so many carriers, or a resource so many people. */
export function countChange(name: string, count: number): Change {
  return { target: { kind: 'shared', name }, field: 'count', value: count, keeps: 'all' };
}

/**
 * A copy of the line in the same form, which the caller has to check. The changes take effect together, so an MTBF and
 * an MTTR may come as a pair. Changes to tasks come after those to their stations. Stations that
 * no change reaches are shared with the original.
 */
export function applyChanges<Form extends Changeable>(line: Form, changes: readonly Change<unknown>[]): Form {
  if ('links' in line && !changes.every((change) => fitsChecked(line, change)))
    throw new Error(
      'a checked line takes only changes that keep all, to parts that it has; change its input',
    );
  const { tasks, changes: expanded } = expandTaskChanges(line, changes);
  const stations: Fields[] = [...line.stations];
  for (const [position, own] of changesByStation(expanded))
    stations[position] = changeStation(stations[position], own, position);
  return changes.reduce(changeWholeLine, changeMix({ ...line, stations, ...(tasks && { tasks }) }, changes));
}

/** By the position of their station, in the order of the line. */
export function changesByStation<Value>(
  changes: readonly Change<Value>[],
): Map<number, StationChange<Value>[]> {
  const groups = new Map<number, StationChange<Value>[]>();
  for (const change of changes.filter(isOfStation)) {
    const { position } = change.target;
    groups.set(position, [...(groups.get(position) ?? []), change]);
  }
  return new Map([...groups].sort(([one], [other]) => one - other));
}

/** A checked line no longer shows which fields were written. */
function fitsChecked(line: Changeable, { target, keeps }: Change<unknown>): boolean {
  if (keeps !== 'all') return false;
  const { loops, resources } = line as Line;
  if (target.kind !== 'shared') return target.kind === 'station';
  return [...loops, ...resources].some(({ name }) => name === target.name);
}

function isOfStation<Value>(change: Change<Value>): change is StationChange<Value> {
  return change.target.kind === 'station';
}

/** Each step needs a more complete station than the one before. */
export function changeStation(station: Fields, changes: StationChange[], position: number): Fields {
  const keeping = (...kept: Kept[]): StationChange[] => changes.filter(({ keeps }) => kept.includes(keeps));
  const written = changeParts(station, keeping('fields'));
  const reshaped = changeParts(written, withImpliedStops(written, keeping('shape', 'availability')));
  const scaled = changeFigures(reshaped, keeping('all', 'ratio'), position);
  return keeping('speed').reduce((one, { value }) => withChangedWork(one, value as WorkChange), scaled);
}

/** Hands each value to the station, stop, link or product that it is for. */
function changeParts(station: Fields, changes: StationChange[]): Fields {
  if (changes.length === 0) return station;
  const keepsShape = changes.some(({ keeps }) => keeps !== 'fields');
  const keepsAvailability = changes.some(({ keeps }) => keeps === 'availability');
  const own = valuesFor(changes, isWholeStation);
  const changed = keepsShape
    ? stationKeepingShape(station, own, keepsAvailability)
    : replaceFields(station, own);
  if (Array.isArray(changed.stops))
    changed.stops = changed.stops.map((stop, index) => {
      const values = valuesFor(changes, (target) => target.stop === index || isNamed(stop, target));
      return keepsShape ? stopKeepingShape(stop, values) : replaceFields(stop, values);
    });
  if (Array.isArray(changed.feeds) || changes.some(({ target }) => target.outlet !== undefined))
    changed.feeds = changeLinks(listFeeds(changed.feeds as LinkInput[]), changes);
  for (const change of changes) {
    if (change.target.product === undefined) continue;
    const time = { [change.target.product]: change.value };
    const given = changed.byProduct as Fields | undefined;
    changed.byProduct = onlyFills(change) ? { ...time, ...given } : { ...given, ...time };
  }
  return changed;
}

function valuesFor(changes: StationChange[], isWanted: (target: StationTarget) => boolean): Fields {
  const wanted = changes.filter(({ target }) => isWanted(target));
  return Object.fromEntries(wanted.map(({ field, value }) => [field, value]));
}

function isWholeStation({ stop, outlet, product }: StationTarget): boolean {
  return (stop ?? outlet ?? product) === undefined;
}

function isNamed({ name }: StopInput, { stop }: StationTarget): boolean {
  return stop !== undefined && stop === name;
}

function onlyFills({ target, keeps }: StationChange): boolean {
  return keeps === 'fields' && target.isWildcard === true;
}

/** A station's new transit, lot or buffer replaces those of its links. */
function changeLinks(links: LinkInput[], changes: StationChange[]): LinkInput[] {
  const overriding = changes.filter((change) => isWholeStation(change.target) && !onlyFills(change));
  const removed = Object.fromEntries(overriding.map(({ field }) => [field, undefined]));
  return links.map((link, index) =>
    withoutUndefined({ ...link, ...removed, ...valuesFor(changes, ({ outlet }) => outlet === index) }),
  );
}

/** `mill.mttr` means the mill's one listed failure, if the mill has no MTBF of its own and is not given one. */
function withImpliedStops(station: StationInput, changes: StationChange[]): StationChange[] {
  if (!changes.some(({ field }) => STOP_FIELDS.includes(field))) return changes;
  const { name, stops = [] } = station;
  const own = valuesFor(changes, isWholeStation);
  const getsFailures = 'mtbf' in own && 'mttr' in own && !stops.some(({ mtbf }) => mtbf);
  const failsItself = station.mtbf !== undefined || getsFailures;
  return changes.flatMap((change) => {
    const { target, field } = change;
    const trigger = field === 'everyParts' ? field : 'mtbf';
    if (!isWholeStation(target) || !STOP_FIELDS.includes(field) || (trigger === 'mtbf' && failsItself))
      return change;
    const fitting = stops.filter((stop) => stop[trigger] !== undefined);
    if (fitting.length > 1) {
      const example = `${name}.${fitting[0].name ?? 'NAME'}.${field}`;
      throw new InputError(
        `${showValue(name)} has ${fitting.length} stops with ${field}; say which, as in ${showValue(example)}`,
      );
    }
    if (fitting.length === 1) return { ...change, target: { ...target, stop: stops.indexOf(fitting[0]) } };
    if (target.isWildcard) return [];
    if (trigger === 'everyParts') throw new InputError(`${showValue(name)} has no counted stop`);
    return change;
  });
}

/** Only a checked station shows what each machine takes from it, so an input is checked and then written again. */
function changeFigures(station: Fields, changes: StationChange[], position: number): Fields {
  if (changes.length === 0) return station;
  const isChecked = 'work' in station;
  const changed = changes.reduce(
    (checked, { target, field, value, keeps }) =>
      keeps === 'ratio'
        ? withRatio(checked, target, field, value as number)
        : withFigure(checked, { ...target, field }, value as number),
    isChecked ? (station as Station) : checkStation(station, position),
  );
  return isChecked ? changed : toInput(changed, station.perPack);
}
