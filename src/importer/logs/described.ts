import { groupsOf, type Indexes } from '../../discovery/lists.js';
import type { Visits } from '../../discovery/parts/visits.js';
import type { Entry } from '../apply/entry.js';
import type { LogRows } from '../apply/logs/rows.js';
import { askAbout, type Column, type Table } from '../detect/header.js';
import { countsGoodOnly } from '../detect/logs/counts.js';
import { countsBadParts, marksBadPart } from '../detect/logs/other-columns.js';
import type { Proposal } from '../detect/logs/proposal.js';
import { atCell } from '../grid/grid.js';
import { type ReadOptions, reportNotice } from '../mapping/reading.js';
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
  const columns = log.described ?? [];
  const visitsAt = groupsOf(visits.station, entries.length);
  const counting = columns.findIndex(({ field }) => field === 'quantity');
  /** The parts among which a station had so many bad ones. */
  function partsAt(at: number, bad: number): number {
    if (counting < 0)
      return visitsAt[at].reduce((total, visit) => total + (visits.quantity?.[visit] ?? 1), 0);
    const { amountAt } = amountReader(log, columns[counting], rows.described[counting]);
    return totalOf(rows, stations[at], amountAt, false) + (countsGoodOnly(columns[counting]) ? bad : 0);
  }
  for (const [i, column] of columns.entries()) {
    const described = rows.described[i];
    if (i === counting) {
      reportNotice(options, 'time-not-shared', { column: column.text });
      continue;
    }
    if (!countsBadParts(column)) {
      const values = constantsOf(log, column, described, stations, options);
      for (const [at, value] of values.entries())
        if (value !== undefined) Object.assign(entries[at], { [column.field as string]: value });
      continue;
    }
    const { amountAt, areShares } = amountReader(log, column, described);
    for (const [at, own] of stations.entries()) {
      const bad = totalOf(rows, own, amountAt, options.mapping.combine === 'sum');
      const made = areShares ? visitsAt[at].length : partsAt(at, bad);
      if (bad > 0)
        entries[at][column.field === 'rework' ? 'rework' : 'scrap'] = { value: bad / made, kind: 'share' };
    }
  }
  return entries;
}

/** Reads a row's cell as a share, as a count of parts, or as 1 if it marks a bad one. */
function amountReader(
  { grid }: Table,
  { index, unit }: Column,
  { found, cells }: Described,
): { amountAt(index: number): number; areShares: boolean } {
  const amounts = found.map(
    ({ cell, row }): Quantity =>
      isValue(cell)
        ? atCell(grid, row, index, () => readQuantity('scrap', cell, unit, grid.notation))
        : { kind: 'bare', value: Number(marksBadPart(cell)) },
  );
  return {
    amountAt: (at) => amounts[cells[at]].value,
    areShares: amounts.some(({ kind, value }) => kind === 'share' || !Number.isInteger(value)),
  };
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
