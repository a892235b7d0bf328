import type { Reason } from '../../apply/logs/rows.js';
import { isEmptyRow } from '../../apply/rows.js';
import { quietly, type ReadOptions, withMapping } from '../../mapping/reading.js';
import { renamed } from '../../mapping/wildcards.js';
import { isBlank } from '../../values/quantity.js';
import { stationKey } from '../../values/station-key.js';
import { findBody } from '../body.js';
import { firstRows, keyIn } from '../facts.js';
import { columnsFor, type Table } from '../header.js';
import { findLabels } from '../names.js';
import { proposeClock } from './clock.js';
import { countsOf } from './counts.js';
import { type Proposal, proposalOf } from './proposal.js';
import { hasUnit, isInstant, proposeTimes, type Times } from './times.js';

/** For rows that each give a time, whenever that was. A bare time stays bare, for the study to give it a unit. */
export function proposeUntimed(table: Table, given: ReadOptions): Times {
  const { grid, header } = table;
  const options = withMapping(given, { timeUnit: undefined });
  const times = proposeTimes(table, options);
  const { rows, summaries } = findBody(table, findLabels(table).step, times.duration);
  const body = new Set(rows);
  const skipped = new Map<number, Reason>();
  for (let row = header.firstDataRow; row < grid.rows.length; row++)
    if (!body.has(row) && !isEmptyRow(grid.rows[row])) skipped.set(row, 'note');
  for (const row of summaries) skipped.set(row, 'summary');
  return { ...times, clock: times.clock ?? clockBeside(table, times, options), isUntimed: true, skipped };
}

/** One timestamp beside a duration still shows when each row was. */
function clockBeside(table: Table, { duration }: Times, options: ReadOptions): Times['clock'] {
  const { grid, header } = table;
  if (!duration || !hasUnit(table, duration)) return undefined;
  const cells = grid.rows[firstRows(table)[0]];
  const [column] = [
    ...columnsFor(header, 'start'),
    ...columnsFor(header, 'end').filter(({ mapped }) => mapped),
    ...header.columns.filter(
      ({ index, field }) => index !== duration.index && field !== 'ignore' && isInstant(cells[index]),
    ),
  ];
  const edge = column?.mapped && column.field === 'end' ? 'end' : 'start';
  const clock = column && proposeClock(table, { [edge]: column }, quietly(options));
  return clock?.form === 'bare' ? undefined : clock;
}

/** For a file of samples. Unless it has several stations, `only` is the name of its one, or empty. */
export function proposeSamples(table: Table, options: ReadOptions): Proposal & { only?: string } {
  const { step } = findLabels(table);
  const times = proposeUntimed(table, options);
  if (times.duration && times.hintedUnit) times.duration.unit = null;
  const rows = [...table.grid.rows.keys()].slice(table.header.firstDataRow);
  const cells = rows.filter((row) => step && !times.skipped?.has(row)).map(keyIn(table, step));
  const names = [...new Set(cells)].filter((name) => !isBlank(name));
  const count = new Set(names.map(stationKey)).size;
  const counts = countsOf(table, times, options);
  // A name that differs in each row names the part, not the station.
  const isLog = count > 0 && cells.length >= 2 * count;
  const name = isLog && count > 1 ? step : undefined;
  const only = isLog ? (renamed(options.mapping, names[0]) ?? names[0]) : '';
  return { ...proposalOf(table, times, { name, ...counts }), only: name ? undefined : only };
}
