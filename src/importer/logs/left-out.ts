import { showValue } from '../../solver/checks.js';
import { InputError } from '../../solver/errors.js';
import type { LeftOut } from '../apply/found.js';
import { type LogRows, type LogTable, REASONS, type Reason, timeColumnsOf } from '../apply/logs/rows.js';
import { columnsWith, describeColumn } from '../apply/table.js';
import { cellName, rowName, textOf } from '../grid/grid.js';
import { type ReadOptions, reportNotice } from '../mapping/reading.js';
import { counted } from '../values/lists.js';

// The rows of a log that gave no time: when they are too many, and how the user hears of them.

const EXAMPLES = 3;
/** These are no news to the user, or have a notice of their own. */
const UNREPORTED: Reason[] = ['renamed', 'unlisted', 'interruption', 'uncounted', 'blank', 'note'];

function originOf(log: LogTable): string {
  return timeColumnsOf(log)
    .map((column) => describeColumn(log.grid, column))
    .join(' and ');
}

/** Such as: cell B7 "ERR". Of a row that is no longer held, only the number is known. */
function exampleAt(log: LogTable, row: number): string {
  const { grid } = log;
  const columns = timeColumnsOf(log);
  if (row >= grid.rows.length) return rowName(grid, row);
  const cells = columns.map(({ index }) => showValue(textOf(grid.rows[row][index])));
  return `${cellName(grid, row, columns[0].index)} ${cells.join(' to ')}`;
}

/** Refuses a log that is mostly unreadable, or whose times are partly bare. */
export function refuseUnread(log: LogTable, { row, leftOut, firstOf }: LogRows): void {
  const { invalid, unnamed, renamed } = leftOut;
  const [station] = columnsWith(log.header, 'step', 'name');
  if (row.length === 0 && renamed.length > 0)
    throw new InputError('--rename leaves out every row of this log');
  if (row.length === 0 && unnamed.length > 0)
    throw new InputError(`${describeColumn(log.grid, station)} names no station in any row`);
  if (invalid.length > row.length)
    throw new InputError(`most rows of ${originOf(log)} hold no time, such as ${exampleAt(log, invalid[0])}`);
  if (row.length === 0) throw new InputError(`there are no times in ${originOf(log)}`);
  if (firstOf.bare !== undefined && firstOf.time !== undefined)
    throw new InputError(
      `${exampleAt(log, firstOf.time)} has a unit and ${exampleAt(log, firstOf.bare)} has none, which is ambiguous; put the unit in the header`,
    );
}

type Tally = { reason: Reason; count: number; first: string };

/** For each reason that has rows: how many, and the first of them. */
function tallyOf(log: LogTable, leftOut: LogRows['leftOut']): Tally[] {
  return (Object.keys(leftOut) as Reason[]).flatMap((reason) => {
    const rows = Int32Array.from(leftOut[reason]).sort();
    const examples = Array.from(rows.subarray(0, EXAMPLES), (row) =>
      reason === 'invalid' ? exampleAt(log, row) : rowName(log.grid, row),
    );
    const first = [...examples, ...(rows.length > EXAMPLES ? ['...'] : [])].join(', ');
    return rows.length > 0 ? { reason, count: rows.length, first } : [];
  });
}

/** Reports the rows that gave no time, and returns them all for an inspection. `read` times were of use. */
export function accountForRows(
  log: LogTable,
  { leftOut, row }: LogRows,
  options: ReadOptions,
  read = row.length,
): LeftOut[] {
  // Among observed times, a blank row may be one that is missing.
  const missing = leftOut.blank.filter(
    (blank) => log.isUntimed && blank > row[0] && blank < row[row.length - 1],
  );
  const skipped = tallyOf(log, { ...leftOut, empty: [...leftOut.empty, ...missing] })
    .filter(({ reason }) => !UNREPORTED.includes(reason))
    .map(({ reason, count, first }) => `${counted(count, `${reason} row`)} (${first})`);
  if (read === 0) throw new InputError(`the log holds no whole visit; it has ${skipped.join(', ')}`);
  if (skipped.length > 0) reportNotice(options, 'times-skipped', { read, origin: originOf(log), skipped });
  // An inspection lists the names that are ignored by itself.
  return tallyOf(log, { ...leftOut, renamed: [] }).map(({ reason, count, first }) => ({
    what: count > EXAMPLES ? `${count} rows (${first})` : first,
    why: REASONS[reason],
  }));
}
