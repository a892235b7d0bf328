import { showValue } from '../../../solver/checks.js';
import { InputError } from '../../../solver/errors.js';
import { type ReadOptions, reportNotice } from '../../mapping/reading.js';
import { examplesOf } from '../../values/lists.js';
import { stationKey } from '../../values/station-key.js';
import { type LogRows, leaveOut } from './rows.js';

// Which of the names in a log are the stations of the line.

const MOST_LISTED = 12;

export interface LogStation {
  name: string;
  /** Its labels in the rows. Several are machines side by side. */
  labels: number[];
}

/** The stations that have rows, in the order of their first. */
export function stationsIn({ station, names }: LogRows): LogStation[] {
  return [...new Set(station)].map((label) => ({ name: names.station[label], labels: [label] }));
}

/** The stations that a study or `stations` names, in that order. Null if neither does. */
export function stationsGiven(logged: LogStation[], options: ReadOptions): LogStation[] | null {
  const named = (name: string): LogStation[] =>
    logged.filter((one) => stationKey(one.name) === stationKey(name));
  // "A+B" is one station with those two as its machines, unless that is a name in the log.
  const sideBySide = (name: string, find: typeof named): LogStation => ({
    name,
    labels: (named(name).length > 0 ? named(name) : name.split('+').flatMap(find)).map(
      ({ labels }) => labels[0],
    ),
  });
  if (!options.known) {
    const pick = (name: string): LogStation[] => [pickStation(logged, name)];
    return (
      options.mapping.stations?.map(String).map((name) => named(name)[0] ?? sideBySide(name, pick)) ?? null
    );
  }
  const names = [...options.known.keys()];
  const matched = names.map((name) => sideBySide(name, named)).filter(({ labels }) => labels.length > 0);
  if (matched.length === 0)
    throw new InputError(
      `the log has ${namesOf(logged)}, and the study ${examplesOf(names, MOST_LISTED)}; say which is which with --rename`,
      'unknown-station',
    );
  reportStrangers(
    logged.filter((one) => !matched.some(({ labels }) => labels.includes(one.labels[0]))),
    options,
  );
  return matched;
}

export function reportStrangers(strangers: { name: string }[], options: ReadOptions): void {
  if (strangers.length > 0)
    reportNotice(options, 'machines-skipped', { names: strangers.map(({ name }) => name) });
}

/** Leaves out the rows of other names, and labels the rest by their station's place in the line, from 0. */
export function keepStations(rows: LogRows, line: LogStation[]): void {
  const { names } = rows;
  const places = names.station.map((_, label) => line.findIndex(({ labels }) => labels.includes(label)));
  const machines = names.station.map((name, label) =>
    line[places[label]]?.labels.length > 1 ? names.machine.push(name) - 1 : 0,
  );
  leaveOut(rows, (index) => (places[rows.station[index]] < 0 ? 'unlisted' : null));
  const { station, machine } = rows;
  for (let index = 0; index < station.length; index++) {
    machine[index] ||= machines[station[index]];
    station[index] = places[station[index]];
  }
  names.station = line.map(({ name }) => name);
  rows.joined = line.map(({ labels }) => rows.joined[labels[0]]);
}

export function pickStation<Named extends { name: string }>(stations: Named[], name: string | number): Named {
  const found = stations.find((station) => stationKey(station.name) === stationKey(String(name)));
  if (found) return found;
  const text = `the log has no station ${showValue(name)}; it has ${namesOf(stations)}`;
  throw new InputError(text, 'unknown-station', { field: 'stations' });
}

export function namesOf(stations: { name: string }[]): string {
  return examplesOf(
    stations.map(({ name }) => name),
    MOST_LISTED,
  );
}
