import { plural } from '../../report/format.js';
import { textTable } from '../../report/table.js';
import { withDatabase } from '../../store/database.js';
import { runQuery } from '../../store/query.js';
import { type OutputFlags, printResult } from '../output.js';

export async function sqlCommand(query: string, flags: OutputFlags & { write?: boolean }): Promise<void> {
  const { columns, rows, tag } = await withDatabase({}, ({ pool }) =>
    runQuery(pool, query, flags.write ?? false),
  );
  const objects = rows.map((row) => Object.fromEntries(columns.map((column, i) => [column, row[i]])));
  printResult(flags, objects, () => {
    if (columns.length === 0) return tag;
    return `${textTable({ headings: columns, rows: rows.map((row) => row.map(cellText)) })}\n(${plural(rows.length, 'row')})`;
  });
}

function cellText(value: unknown): string {
  if (value === null) return '';
  if (value instanceof Date) return value.toISOString();
  return typeof value === 'object' ? JSON.stringify(value) : String(value);
}
