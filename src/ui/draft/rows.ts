import { END, type Network } from '../../solver/model/links.js';
import { routeOf } from '../../solver/model/route.js';
import type { Draft, Station } from './draft.js';

// The order of a study's stations has a meaning: pallets and products start in the branch of the first, and orders stand last.
// The order of the table's rows has none, so the two are kept apart where they differ.

export function rowsOf({ stations, rows }: Draft): Station[] {
  return rows ? stations.toSorted((a, b) => rows.indexOf(a.id) - rows.indexOf(b.id)) : stations;
}

/** Shows the stations in this order, and lists them as nearly so as leaves `start` the start. */
export function setRows(draft: Draft, rows: Station[], start: Station): void {
  const isLast = ({ values, links }: Station): boolean => Boolean(values.orders) && links[0].to === null;
  const listed = [...rows.filter((row) => !isLast(row)), ...rows.filter(isLast)];
  const startFirst = [start, ...listed.filter((row) => row !== start)];
  const mustLead = startOf(listed) !== startOf(startFirst);
  draft.stations = mustLead ? startFirst : listed;
  if (draft.stations.every((station, position) => station === rows[position])) delete draft.rows;
  else draft.rows = rows.map(({ id }) => id);
}

/** Where parts get their pallet and their product, if the stations are listed so. */
export function startOf(stations: Station[]): Station {
  const links: { from: number; to: number }[] = [];
  const outlets = stations.map((station, from) =>
    station.links.map(({ to }) => {
      if (to === null) return { link: END };
      links.push({ from, to: stations.findIndex(({ id }) => id === to) });
      return { link: links.length - 1 };
    }),
  );
  return stations[routeOf({ links, outlets } as Network).first];
}

/** Whether parts go from each row to the next, and nowhere else. */
export function isChain(draft: Draft): boolean {
  return rowsOf(draft).every(
    ({ links }, row, rows) => links.length === 1 && links[0].to === (rows[row + 1]?.id ?? null),
  );
}
