import { printable, type TimeUnit, timesLike } from './format.js';

/** Headings, and rows of finished text. The terminal, Markdown and pages each lay it out in their own way. */
export interface Table {
  headings: string[];
  rows: string[][];
}

const FIGURE = /^[-+±]?[\d.,]+(e[-+]?\d+)?( ?(%|s|min|h|days))?( ± [\d.]+%?)?$/;
const WIDE =
  /[\p{Script=Han}\p{Script=Hiragana}\p{Script=Katakana}\p{Script=Hangul}\p{Emoji_Presentation}\uff01-\uff60]/gu;

/** Columns of figures are aligned right. */
export function isNumeric({ rows }: Table, column: number): boolean {
  return rows.every((row) => row[column] === '' || FIGURE.test(row[column]));
}

export function textTable(table: Table): string {
  const lines = [table.headings, ...table.rows].map((row) => row.map(printable));
  const widths = table.headings.map((_, column) =>
    lines.reduce((most, row) => Math.max(most, widthOf(row[column])), 0),
  );
  const numeric = table.headings.map((_, column) => isNumeric(table, column));
  lines.splice(
    1,
    0,
    widths.map((width) => '─'.repeat(width)),
  );
  const pad = (cell: string, column: number): string => {
    const space = ' '.repeat(widths[column] - widthOf(cell));
    return numeric[column] ? space + cell : cell + space;
  };
  return lines.map((row) => row.map(pad).join('  ').trimEnd()).join('\n');
}

/** Terminal cells. string-width does this more finely, but its start-up costs more than evaluating a small line. */
function widthOf(text: string): number {
  return /^[ -\u02ff─]*$/.test(text)
    ? text.length
    : [...text.replace(/\p{Mark}/gu, '').replace(WIDE, '..')].length;
}

/** Leaves out the columns that are empty in every row. */
export function withoutEmptyColumns({ headings, rows }: Table): Table {
  const used = (_: string, column: number): boolean => rows.some((row) => row[column] !== '');
  return { headings: headings.filter(used), rows: rows.map((row) => row.filter(used)) };
}

/** Text, or a time that has yet to get its unit, with what follows it. */
export type TimedCell = string | { time: number; rest?: string };

/** Gives all times of a column the same unit. */
export function withUnits(
  { headings, rows }: { headings: string[]; rows: TimedCell[][] },
  unit: TimeUnit,
): Table {
  const writers = headings.map((_, column) =>
    timesLike(
      rows.map((row) => row[column]).flatMap((cell) => (typeof cell === 'string' ? [] : cell.time)),
      unit,
    ),
  );
  const write = (cell: TimedCell, column: number): string =>
    typeof cell === 'string' ? cell : writers[column](cell.time) + (cell.rest ?? '');
  return { headings, rows: rows.map((row) => row.map(write)) };
}
