import { InputError } from '../../../solver/errors.js';
import { LINE_LIMITS } from '../../../solver/limits.js';
import { dataRows, isAside, withoutIgnored } from '../../apply/rows.js';
import { isEmpty, rowName } from '../../grid/grid.js';
import type { ReadOptions } from '../../mapping/reading.js';
import { isValue } from '../../values/quantity.js';
import { isTimestamp } from '../../values/timestamp.js';
import { isHarmless, type Profile, profileOf } from '../ambiguities.js';
import { findBody } from '../body.js';
import { columnsFor, type Table, withColumns } from '../header.js';
import { NAME_FIELDS } from '../names.js';

// Which rows of a table list something, and which column names them.

/** Room for several machines or products of each station, and for notes. */
const MOST_ROWS = 20 * LINE_LIMITS.stations;

/** The rows that may be stations. Those that are `skipped` are totals and notes. */
export function listRows(given: Table, { mapping }: ReadOptions): Profile & { skipped: number[] } {
  const { grid } = given;
  const numbered = dataRows(given).filter((row) => grid.rows[row].some(isValue));
  if (numbered.length > MOST_ROWS)
    throw new InputError(
      `the number of stations must be at most ${LINE_LIMITS.stations}; the table has more rows than that`,
    );
  const table = withNames(profileOf(given, numbered));
  const { header } = table;
  const [name] = columnsFor(header, ...NAME_FIELDS);
  const [time] = columnsFor(header, 'mean', 'duration', 'observation');
  const described = columnsFor(header, 'scv', 'cv', 'sd', 'variance', 'distribution', 'samples');
  const filled = findBody(table, name ?? header.columns[0], time, described).rows.filter(
    (row) => !isAside(table, row),
  );
  const rows = withoutIgnored(grid, filled, name, mapping);
  const place = header.row < 0 ? '' : ` after the header in ${rowName(grid, header.row)}`;
  if (rows.length === 0) throw new InputError(`there is no station${place}`);
  const kept = new Set(filled);
  return { ...profileOf(table, rows), skipped: dataRows(table).filter((row) => !kept.has(row)) };
}

/** With no header for the names, the first column of text before the figures holds them, or one after them that never repeats. */
function withNames(table: Profile): Profile {
  const { grid, header, rows } = table;
  if (columnsFor(header, ...NAME_FIELDS).some(({ numbers, vague }) => numbers.length === 0 || !vague))
    return table;
  const figures = columnsFor(
    header,
    'mean',
    'duration',
    'rate',
    'samples',
    'observation',
    'low',
    'byProduct',
  );
  const names = header.columns.find((column) => {
    const { field, index, text, texts, numbers } = column;
    const isOwn = text !== '' && !isHarmless(column) && new Set(texts).size === rows.length;
    const isFilled = rows.every(
      (row) => !isEmpty(grid.rows[row][index]) && !isTimestamp(grid.rows[row][index]),
    );
    return (
      field === null &&
      numbers.length === 0 &&
      isFilled &&
      (isOwn || figures.every((one) => index < one.index))
    );
  });
  return withColumns(table, (column) => column === names && { field: 'name', vague: false, isGuessed: true });
}
