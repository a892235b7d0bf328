import { stringify } from 'csv-stringify/sync';
import type { Page } from '../store/stream-view.js';

/** Text that a spreadsheet would run as a formula gets a leading apostrophe. Lists are written as JSON. */
export async function* csvChunks(pages: AsyncIterable<Page>): AsyncGenerator<string> {
  let header = true;
  for await (const { columns, rows } of pages) {
    yield stringify(rows, { columns, header, escape_formulas: true, cast: { boolean: String } });
    header = false;
  }
}

/** One array, with a row on each line. */
export async function* jsonChunks(pages: AsyncIterable<Page>): AsyncGenerator<string> {
  let written = 0;
  yield '[';
  for await (const { rows } of pages)
    yield rows.map((row) => `${written++ > 0 ? ',' : ''}\n${JSON.stringify(row)}`).join('');
  yield '\n]\n';
}
