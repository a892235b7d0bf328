import { showValue } from '../../solver/checks.js';
import { InputError } from '../../solver/errors.js';
import { type Cell, cellName, columnName, type Grid, isEmpty, textOf, widthOf } from '../files/grid.js';
import { type ReadOptions, someOf } from '../reading.js';
import { type Field, type Label, parseLabel } from '../values/labels.js';
import { isBlank, isValue } from '../values/quantity.js';
import { parseUnit, type Unit } from '../values/units.js';

export interface Column extends Label {
  index: number;
  text: string;
}

export interface Header {
  /** -1 if the table has none. */
  row: number;
  firstDataRow: number;
  columns: Column[];
}

export const ROWS_SEARCHED = 100;
const MOST_COLUMNS = 20_000;

/** The columns under the header in `row`, with units from a row below it or from group titles above it. */
export function readHeader({ rows }: Grid, row: number): Header {
  const [above = [], cells = [], below = []] = [rows[row - 1], rows[row], rows[row + 1]];
  const unitsBelow = row >= 0 && isUnitsRow(below);
  const grouped =
    above.filter((cell) => !isEmpty(cell)).length > (isEmpty(above[0]) ? 0 : 1) && !above.some(isValue);
  const width = widthOf(rows.slice(Math.max(0, row), row + 1 + ROWS_SEARCHED));
  if (width > MOST_COLUMNS)
    throw new InputError(`the table has ${width} columns, and the limit is ${MOST_COLUMNS}`);
  let group: Label | null = null;
  const columns = Array.from({ length: width }, (_, index): Column => {
    if (grouped && !isEmpty(above[index])) group = parseLabel(above[index]);
    // A header that is merged over two rows stands in the upper one.
    const text =
      textOf(cells[index]) || (grouped && parseLabel(above[index]).field ? textOf(above[index]) : '');
    const label = parseLabel(text);
    const unit = label.unit ?? (unitsBelow ? unitIn(below[index]) : null) ?? unitFromGroup(group, label);
    return { ...label, unit, index, text };
  });
  return { row, firstDataRow: row + (unitsBelow ? 2 : 1), columns };
}

/** "Times (min)" stands over any time, but "Cycle (s)" says nothing of the repairs beside it. */
function unitFromGroup(group: Label | null, { field }: Label): Unit | null {
  if (!group) return null;
  const isOfWork = /cycle|process|takt|zyklus|^ct$/.test(group.stem);
  return /^(mean|duration|sd|variance)$/.test(field ?? '') || (/^mt(bf|tr)$/.test(field ?? '') && !isOfWork)
    ? group.unit
    : null;
}

export function isUnitsRow(cells: Cell[]): boolean {
  return (
    cells.some(unitIn) &&
    !cells.some(isValue) &&
    cells.every(
      (cell) =>
        isEmpty(cell) ||
        unitIn(cell) ||
        isBlank(unbracket(cell)) ||
        /^(units?|parts|pcs|places|pieces)$/i.test(unbracket(cell)),
    )
  );
}

export function unitIn(cell: Cell): Unit | null {
  return typeof cell === 'string' ? parseUnit(unbracket(cell)) : null;
}

function unbracket(cell: Cell): string {
  return textOf(cell).replace(/^[([](.*)[)\]]$/, '$1');
}

/** The column for a field. Two with an equal claim are refused, unless any will do, as for a name. */
export function findColumn(
  grid: Grid,
  header: Header,
  fields: Field[],
  anyWillDo = false,
): Column | undefined {
  const merit = ({ field, vague }: Column): number =>
    Number(vague) * fields.length + fields.indexOf(field as Field);
  const [first, second] = header.columns
    .filter(({ field }) => fields.includes(field as Field))
    .sort((a, b) => merit(a) - merit(b) || a.rank - b.rank);
  if (!second || anyWillDo || merit(second) > merit(first)) return first;
  const [one, other] = [first, second].map(
    ({ text, index }) => `${showValue(text)} (${cellName(grid, header.row, index)})`,
  );
  throw new InputError(`${one} and ${other} both give the ${fields[0]}; remove or rename one`);
}

export function describeColumn(grid: Grid, { text, index }: Column): string {
  return text === '' ? columnName(grid, index) : showValue(text);
}

export function reportIgnored(grid: Grid, ignored: Column[], { onNotice }: ReadOptions): void {
  if (ignored.length === 0) return;
  const names = ignored.map((column) => describeColumn(grid, column));
  onNotice?.(
    `ignored ${grid.transposed ? 'row' : 'column'}${ignored.length > 1 ? 's' : ''}: ${someOf(names, 30)}`,
  );
}

/** Brackets after a time usually hold its unit, so unknown words there cannot be passed over. */
export function refuseUnknownUnit(grid: Grid, header: Header, { remark, unit, text, index }: Column): void {
  if (remark === null || unit) return;
  throw new InputError(
    `${cellName(grid, header.row, index)}: ${showValue(remark)} in ${showValue(text)} is not a known unit; use ms, s, min, h or d, or leave it out`,
  );
}

/** More cells than headers means that some have slipped, usually at a decimal comma or a space. */
export function refuseOverflow(grid: Grid, header: Header, row: number): void {
  const cells = grid.rows[row];
  const headed = grid.rows[header.row]?.length ?? cells.length;
  if (cells.length <= headed || !grid.splitFromText) return;
  const stray = cells.findIndex((cell, column) => column >= headed && isValue(cell));
  if (stray < 0) return;
  throw new InputError(
    `${cellName(grid, row, stray)}: the row has more values than the header has columns; put quotes around a decimal comma, or around a name with a space or a comma`,
  );
}
