import { sum } from '../../solver/numeric/sums.js';
import { type Cell, type Grid, isEmpty } from '../files/grid.js';
import { findColumn, type Header } from './header.js';
import { isDoubtfulTotal, isSummaryLabel } from './rows.js';

// Sums and statistics that stand among observed times.

/** Below this many times, one may well be the sum of the others by chance. */
const MANY = 10;

const filledCells = (cells: Cell[]): number => cells.filter((cell) => !isEmpty(cell)).length;

export function findLabelledSummaries(grid: Grid, header: Header): Set<number> {
  const { rows } = grid;
  const stationColumn = findColumn(grid, header, ['name'], true)?.index;
  const found = new Set<number>();
  const doubtful = new Map<Cell, number[]>();
  for (let row = header.firstDataRow; row < rows.length; row++) {
    const column = rows[row].findIndex((cell) => !isEmpty(cell));
    const label = rows[row][column];
    if (!isSummaryLabel(label)) continue;
    found.add(row);
    // In a single column the figure stands under its label.
    if (rows[row].length === 1 && rows[row + 1]?.length === 1) found.add(row + 1);
    else if (column === stationColumn ? isDoubtfulTotal(label) : /^(max|min)$/i.test(label as string)) {
      const own = doubtful.get(label) ?? [];
      doubtful.set(label, own);
      own.push(row);
    }
  }
  // An operator named Max, or a station named "Total inspection", comes back.
  for (const own of doubtful.values()) if (own.length > 1) for (const row of own) found.delete(row);
  return found;
}

/** Whether the last time is the sum of the others. `rows` holds the row of each. */
export function endsInTotal(grid: Grid, times: number[], rows: number[]): boolean {
  if (times.length < 3) return false;
  const [before, last] = rows.slice(-2);
  const standsApart = last > before + 1 || filledCells(grid.rows[last]) < filledCells(grid.rows[before]);
  return (standsApart || times.length > MANY) && Math.abs(sum(times) / times[times.length - 1] - 2) < 0.001;
}
