import { readFile } from 'node:fs/promises';
import { parse } from 'csv-parse/sync';
import { InputError } from '../solver/errors.js';

/** A bare column of times, or one named column of a CSV file. */
export async function readSamples(
  file: string,
  column?: string,
): Promise<{ times: number[]; timeUnit: null }> {
  const rows: string[][] = parse(
    await readFile(file).catch((error) => Promise.reject(new InputError(error.message))),
    { bom: true, skip_empty_lines: true },
  );
  const index = column === undefined ? 0 : rows[0].indexOf(column);
  if (index < 0 || (column === undefined && rows[0].length > 1))
    throw new InputError(`${file}: name a column: ${rows[0].join(', ')}`);
  return {
    times: rows.slice(Number.isNaN(Number(rows[0][index])) ? 1 : 0).map((row) => Number(row[index])),
    timeUnit: null,
  };
}
