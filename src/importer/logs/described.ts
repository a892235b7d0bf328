import { groupsOf, type Indexes } from '../../discovery/lists.js';
import type { Visits } from '../../discovery/parts/visits.js';
import type { Entry } from '../apply/entry.js';
import type { LogRows } from '../apply/logs/rows.js';
import { askAbout, type Column, type Table } from '../detect/header.js';
import { countsBadParts, marksBadPart } from '../detect/logs/other-columns.js';
import type { Proposal } from '../detect/logs/proposal.js';
import { atCell } from '../grid/grid.js';
import type { ReadOptions } from '../mapping/reading.js';
import { readQuantity, type StationField, toFieldValue } from '../values/fields.js';
import { isBlank, isValue, type Quantity } from '../values/quantity.js';

// What the further columns of a log say of each station, over all of its rows.

type Described = LogRows['described'][number];

export function describeStations(
  log: Proposal,
  rows: LogRows,
  visits: Visits,
  options: ReadOptions,
): Entry[] {
  const entries = rows.names.station.map((): Entry => ({}));
  if (rows.described.length === 0) return entries;
  const stations = groupsOf(rows.station, entries.length);
  const visitsAt = groupsOf(visits.station, entries.length);
  for (const [i, column] of (log.described ?? []).entries()) {
    const described = rows.described[i];
    if (!countsBadParts(column)) {
      const values = constantsOf(log, column, described, stations, options);
      for (const [at, value] of values.entries())
        if (value !== undefined) Object.assign(entries[at], { [column.field as string]: value });
      continue;
    }
    const amounts = amountsOf(log, column, described);
    const areShares = amounts.some(({ kind, value }) => kind === 'share' || !Number.isInteger(value));
    const amountAt = (index: number): number => amounts[described.cells[index]].value;
    const partsAt = (visit: number): number => (areShares ? 1 : (visits.quantity?.[visit] ?? 1));
    for (const [at, own] of stations.entries()) {
      const bad = totalOf(rows, own, amountAt, options.mapping.combine === 'sum');
      const made = visitsAt[at].reduce((total, visit) => total + partsAt(visit), 0);
      if (bad > 0)
        entries[at][column.field === 'rework' ? 'rework' : 'scrap'] = { value: bad / made, kind: 'share' };
    }
  }
  return entries;
}

/** Each different cell as a share, a count of bad parts, or 1 if it marks one. */
function amountsOf({ grid }: Table, { index, unit }: Column, { found }: Described): Quantity[] {
  return found.map(({ cell, row }) =>
    isValue(cell)
      ? atCell(grid, row, index, () => readQuantity('scrap', cell, unit, grid.notation))
      : { kind: 'bare', value: Number(marksBadPart(cell)) },
  );
}

/** A part counts once, though the rows of its start and its end, or those of several tasks, may all have the mark. */
function totalOf(
  { start, end, part }: LogRows,
  own: Indexes,
  amountAt: (index: number) => number,
  isCombined: boolean,
): number {
  const counted = new Set<number>();
  let ofStarts = 0;
  let ofEnds = 0;
  for (const index of own) {
    if (amountAt(index) === 0 || counted.has(part[index])) continue;
    if (isCombined) counted.add(part[index]);
    if (Number.isNaN(start[index]) && !Number.isNaN(end[index])) ofEnds += amountAt(index);
    else ofStarts += amountAt(index);
  }
  return Math.max(ofStarts, ofEnds);
}

/** The one value that each station has. None at all if a station has several. */
function constantsOf(
  table: Table,
  column: Column,
  { found, cells }: Described,
  stations: Indexes[],
  options: ReadOptions,
): unknown[] {
  const { grid } = table;
  const field = column.field as StationField;
  const values = stations.map((own) =>
    [...new Set(own.map((index) => cells[index]))]
      .map((number) => found[number])
      .filter(({ cell }) => !isBlank(cell)),
  );
  const read = ({ cell, row }: Described['found'][number]): unknown =>
    atCell(grid, row, column.index, () => toFieldValue(field, cell, column.unit, grid.notation));
  if (values.every(({ length }) => length <= 1)) return values.map(([own]) => own && read(own));
  askAbout(
    table,
    column,
    [],
    options,
    `would give the ${field}, but differs between the rows of one station`,
  );
  return [];
}
