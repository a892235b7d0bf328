import { InputError } from '../../solver/errors.js';
import { STUDY_LIMITS } from '../limits.js';
import type { Notation } from '../values/numbers.js';
import type { Quantity } from '../values/quantity.js';

/** A workbook's numbers come with their kind, if their format tells one; everything else is trimmed text. */
export type Cell = string | number | Quantity | undefined;

/** The cells of any table, in the rows and columns that a spreadsheet would show. */
export interface Grid {
  rows: Cell[][];
  notation: Notation;
  /** Cells of a text can slip into the wrong column; those of a workbook cannot. */
  splitFromText?: boolean;
  /** Rows and columns were swapped after reading. */
  transposed?: boolean;
}

export function isEmpty(cell: Cell): boolean {
  return cell === undefined || cell === '';
}

export function textOf(cell: Cell): string {
  return typeof cell === 'object' ? String(cell.value) : String(cell ?? '');
}

/** Drops what spreadsheets and web pages add: ="…", a leading apostrophe and invisible characters. */
export function tidy(text: string): string {
  if (/^\w[ -~]*\w$/.test(text)) return text;
  return text
    .replace(/[\u200b\u200e\u200f\u2060\ufeff\u00ad]/g, '')
    .trim()
    .replace(/^="(.*)"$|^'(?=[\d.,=+@-])/s, '$1')
    .trim();
}

export function columnLetters(column: number): string {
  return (
    (column >= 26 ? columnLetters(Math.floor(column / 26) - 1) : '') + String.fromCharCode(65 + (column % 26))
  );
}

export function cellName({ transposed }: Grid, row: number, column: number): string {
  return transposed ? `cell ${columnLetters(row)}${column + 1}` : `cell ${columnLetters(column)}${row + 1}`;
}

export function rowName({ transposed }: Grid, row: number): string {
  return transposed ? `column ${columnLetters(row)}` : `row ${row + 1}`;
}

export function columnName({ transposed }: Grid, column: number): string {
  return transposed ? `row ${column + 1}` : `column ${columnLetters(column)}`;
}

export function widthOf(rows: readonly Cell[][]): number {
  return rows.reduce((most, row) => Math.max(most, row.length), 0);
}

export function transpose({ rows, notation }: Grid): Grid {
  checkGridSize(rows.length, rows.length * widthOf(rows));
  return {
    rows: Array.from({ length: widthOf(rows) }, (_, column) => rows.map((row) => row[column])),
    notation,
    transposed: true,
  };
}

export function checkGridSize(rows: number, cells: number): void {
  if (rows > STUDY_LIMITS.rows)
    throw new InputError(`the table has ${rows} rows, and the limit is ${STUDY_LIMITS.rows}`);
  if (cells > STUDY_LIMITS.cells)
    throw new InputError(`the table has ${cells} cells, and the limit is ${STUDY_LIMITS.cells}`);
}

/** A merged cell stands in the first of its rows, and holds for them all. */
export function filledDown(grid: Grid, rows: number[], column: number): string[] {
  const texts: string[] = [];
  for (const row of rows) texts.push(textOf(grid.rows[row][column]) || (texts.at(-1) ?? ''));
  return texts;
}
