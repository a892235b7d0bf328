import {
  applyChanges,
  type Change,
  changeStation,
  changesByStation,
  type StationChange,
} from '../solver/model/change.js';
import { joinStations } from '../solver/model/check-line.js';
import { checkStation, writeStation } from '../solver/model/check-station.js';
import type { Line } from '../solver/model/line.js';
import { lineJoiner } from '../solver/model/line-joiner.js';
import type { Station } from '../solver/model/station.js';
import { expandTaskChanges } from '../solver/tasks/change-tasks.js';
import type { WrittenLine } from './types.js';

/** The most changed stations that a builder remembers. */
const MOST_STATIONS_KEPT = 2000;

/** The `second` changes meet the line that the `first` give. Throws an `InputError` if it cannot take them. */
export type LineBuilder = (first: readonly Change[], second?: readonly Change[]) => Line;

/**
 * The lines that it builds share the stations that they change alike, since one with samples can be large. `mayRecur`
 * says at which positions that can happen.
 */
export function lineBuilder(study: WrittenLine, mayRecur = (_position: number) => true): LineBuilder {
  const unchanged = study.stations.map(checkStation);
  const recurs = unchanged.map((_, position) => mayRecur(position));
  const join = lineJoiner(study);
  const known = new Map<string, Station>();

  function stationWith(position: number, first: StationChange[] = [], second: StationChange[] = []): Station {
    if (first.length + second.length === 0) return unchanged[position];
    if (!recurs[position]) return changedStation(study, position, first, second);
    const key = JSON.stringify([first, second]);
    if (!known.has(key)) {
      if (known.size >= MOST_STATIONS_KEPT) known.clear();
      known.set(key, changedStation(study, position, first, second));
    }
    return known.get(key) as Station;
  }

  return (first, second = []) => {
    const { tasks, changes: expanded } = expandTaskChanges(study, first);
    const firstAt = changesByStation(expanded);
    const secondAt = changesByStation(
      second.length > 0 ? expandTaskChanges({ ...study, tasks }, second).changes : [],
    );
    const stations = unchanged.map((_, position) =>
      stationWith(position, firstAt.get(position), secondAt.get(position)),
    );
    const ofLine = [first.filter(isOfLine), second.filter(isOfLine)];
    if (ofLine.every(({ length }) => length === 0)) return join(stations);
    return joinStations(stations, ofLine.reduce(applyChanges, study));
  };
}

/** It is written out again after the first changes, so that the second meet it as they would a study's own. */
function changedStation(
  study: WrittenLine,
  position: number,
  first: StationChange[],
  second: StationChange[],
): Station {
  const changed = changeStation(study.stations[position], first, position);
  if (second.length === 0) return checkStation(changed, position);
  const written = first.length > 0 ? writeStation(changed, position) : changed;
  return checkStation(changeStation(written, second, position), position);
}

function isOfLine({ target: { kind } }: Change): boolean {
  return kind !== 'station' && kind !== 'task' && kind !== 'economics';
}
