import { ROWS_SEARCHED } from '../apply/table.js';
import { textOf } from '../grid/grid.js';
import type { Field } from '../mapping/fields.js';
import { type Column, columnsFor, type Header, type Table } from './header.js';

// The columns that say what a row is about.

export const NAME_FIELDS: Field[] = ['name', 'machine', 'step', 'task'];

/** The column of the step, and that of whatever carried it out, if the log has both. */
export function findLabels({ grid, header }: Table): { step?: Column; machine?: Column } {
  const rows = grid.rows.slice(header.firstDataRow, header.firstDataRow + 10 * ROWS_SEARCHED);
  const kinds = ({ index }: Column): number => new Set(rows.map((cells) => textOf(cells[index]))).size;
  const all = columnsFor(header, 'step', 'task', 'name', 'machine');
  // An id or a description that differs in each row is that of the row.
  const labels = all.filter(
    (column) =>
      !/^(id|description)$/.test(column.stem) ||
      column.mapped ||
      (all.length === 1 && 2 * kinds(column) <= rows.length),
  );
  const step =
    labels.find(({ mapped, field }) => mapped && field !== 'machine') ??
    labels
      .filter(({ field }) => field === 'step' || field === 'task')
      .sort((a, b) => kinds(b) - kinds(a))[0] ??
    labels[0];
  const doers = labels.filter(
    (column) => column !== step && (column.field === 'machine' || (column.field === 'name' && !column.vague)),
  );
  return {
    step,
    machine: doers.find(({ mapped }) => mapped) ?? doers.sort((a, b) => kinds(b) - kinds(a))[0],
  };
}

/** The columns whose headers say that they name parts, the likeliest first. The user's word leaves no rival. */
export function partColumns(header: Header): Column[] {
  const first = partColumn(header);
  const others = columnsFor(header, 'part').filter((column) => column !== first && !first?.mapped);
  return first ? [first, ...others] : [];
}

/** In a log, an order is a job and a batch is a lot. */
export function partColumn(header: Header): Column | undefined {
  return (
    columnsFor(header, 'part')[0] ??
    header.columns.find(({ stem, mapped }) => !mapped && (stem === 'order' || stem === 'batch'))
  );
}
