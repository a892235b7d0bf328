import { showValue } from '../../solver/checks.js';
import { type Cell, filledDown, type Grid, textOf } from '../grid/grid.js';
import { gridOfPieces, piecesOf } from '../grid/pieces.js';
import { columnsNamed } from '../mapping/column-keys.js';
import { parseMeaning } from '../mapping/fields.js';
import { type Mapping, refuseKey } from '../mapping/mapping.js';
import { type Area, parseRange } from '../mapping/range.js';
import { isSameValue } from '../mapping/wildcards.js';
import { examplesOf } from '../values/lists.js';
import { isEmptyRow } from './rows.js';
import { headerAt, type MappedTable, placeHeader } from './table.js';

// The cells of a file's grid that a mapping chooses, whether the file is held or passes in pieces.

/** The table that a complete mapping describes, by its `range`, `header`, `map` and `where`. */
export function mapTable(whole: Grid, mapping: Mapping): MappedTable {
  const { grid, row } = placeHeader(crop(whole, mapping), mapping.header ?? 'none');
  const header = headerAt(grid, row);
  for (const [key, text] of Object.entries(mapping.map ?? {}))
    for (const column of columnsNamed(key, header.columns)) Object.assign(column, parseMeaning(text));
  return { grid: wantedRows({ grid, header }, mapping), header };
}

/** The cells that lie in `range`. Other rows go, but columns keep their places and so their letters. */
export function crop(grid: Grid, { range = '' }: Mapping): Grid {
  const areas = parseRange(range);
  if (!areas) return grid;
  const cropped = selectRows(grid, (cells, row) => cellsWithin(areas, cells, row));
  if (cropped.rows.every(isEmptyRow)) refuseKey('range', `the cells ${range} are empty`);
  return cropped;
}

/** What the areas leave of a row of the sheet. Null if it lies in none. */
export function cellsWithin(areas: Area[], cells: Cell[], row: number): Cell[] | null {
  const own = areas.filter(({ top, bottom }) => row >= top && row <= bottom);
  if (own.length === 0) return null;
  return cells
    .slice(0, Math.max(...own.map(({ right }) => right)) + 1)
    .map((cell, column) => (own.some(({ left, right }) => column >= left && column <= right) ? cell : ''));
}

/** The grid with only the rows that `where` wants. A key that is no column here may be one of another table. */
export function wantedRows({ grid, header }: MappedTable, { where = {} }: Mapping): Grid {
  const { firstDataRow, columns } = header;
  const body = [...grid.rows.keys()].slice(firstDataRow);
  const tests = Object.entries(where).flatMap(([key, given]) => {
    const [column] = columnsNamed(key, columns);
    if (!column) return [];
    const wanted = [given].flat().map(String);
    const held = groupsIn(grid, body, column.index);
    const present = [...new Set(held)].filter(Boolean);
    const absent = wanted.find((one) => !present.some((value) => isSameValue(one, value)));
    if (absent !== undefined && !grid.tail) {
      const reason = `no row has ${showValue(absent)} under ${showValue(column.text)}; it has ${examplesOf(present, 12)}`;
      refuseKey('where', reason, key, 'unknown-column');
    }
    // A value may stand in millions of rows, and is compared only once.
    const verdicts = new Map<string, boolean>();
    return (cells: Cell[], row: number): boolean => {
      const value = held[row - firstDataRow] ?? textOf(cells[column.index]);
      const verdict = verdicts.get(value) ?? wanted.some((one) => isSameValue(one, value));
      verdicts.set(value, verdict);
      return verdict;
    };
  });
  if (tests.length === 0) return grid;
  return selectRows(grid, (cells, row) =>
    row < firstDataRow || tests.every((test) => test(cells, row)) ? cells : null,
  );
}

/** A column's texts. Where each stands only once, with gaps below, it heads the rows down to the next. */
export function groupsIn(grid: Grid, rows: number[], column: number): string[] {
  const texts = rows.map((row) => textOf(grid.rows[row][column]));
  const filled = texts.filter(Boolean);
  return texts[0] && new Set(filled).size === filled.length ? filledDown(grid, rows, column) : texts;
}

/** The grid of what `select` leaves of each row. Those that are held still know where they stood. */
function selectRows(grid: Grid, select: (cells: Cell[], row: number) => Cell[] | null): Grid {
  function* pieces(): Iterable<Cell[][]> {
    let row = 0;
    for (const piece of piecesOf(grid))
      yield piece.map((cells) => select(cells, row++)).filter((cells) => cells !== null);
  }
  const rows = grid.rows.flatMap((cells, row) =>
    select(cells, row) ? (grid.origins?.rows?.[row] ?? row) : [],
  );
  return gridOfPieces(pieces, { ...grid, origins: { ...grid.origins, rows }, reread: undefined });
}
