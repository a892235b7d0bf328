import { CsvError } from 'csv-parse/sync';
import { InputError } from '../../../solver/errors.js';
import { checkGridSize } from '../../grid/grid.js';
import { chooseDelimiter, tryDelimiter } from './delimiter.js';
import { type Delimiter, split } from './split.js';

const LINES_SNIFFED = 200;
const CHARACTERS_SNIFFED = 100_000;

/** Splits CSV, TSV and text in columns, finding the delimiter from the content. */
export function parseDelimited(text: string): { rows: string[][]; delimiter: Delimiter } {
  // Excel's own hint. Its line is kept, empty, so that rows keep their numbers.
  const [hint = '', named] = /^"?sep=([\t;,|])"?[;,]*(?=\n)/i.exec(text) ?? [];
  const body = text.slice(hint.length);
  const lines = body.slice(0, CHARACTERS_SNIFFED).split('\n', LINES_SNIFFED + 1);
  const head = (body.length > CHARACTERS_SNIFFED && lines.length > 1 ? lines.slice(0, -1) : lines).join('\n');
  const { delimiter, rows } = named ? tryDelimiter(head, named as Delimiter) : chooseDelimiter(head);
  const lineCount = countOf(body, /\n/g);
  const gap = new RegExp(delimiter.length === 1 ? `[${delimiter}]` : '[ \t]+', 'g');
  checkGridSize(lineCount, lineCount + (delimiter === 'none' ? 0 : countOf(body, gap)));
  return { rows: splitRows(body, delimiter, rows.findLast((row) => row.length > 1)?.length), delimiter };
}

/** The first piece shows the delimiter. */
export function* parsePieces(texts: Iterable<string>): Iterable<string[][]> {
  let first: ReturnType<typeof parseDelimited> | undefined;
  let count = 0;
  for (const text of texts) {
    const rows = first ? splitRows(text, first.delimiter, first.rows.at(-1)?.length, count) : null;
    first ??= parseDelimited(text);
    count += (rows ?? first.rows).length;
    yield rows ?? first.rows;
  }
}

function splitRows(text: string, delimiter: Delimiter, usualWidth?: number, rowsBefore = 0): string[][] {
  try {
    return split(text, delimiter, usualWidth);
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const opened = error.code === 'CSV_QUOTE_NOT_CLOSED' || error.code === 'CSV_MAX_RECORD_SIZE';
    throw new InputError(
      `row ${rowsBefore + Number(error.records)}: ${opened ? 'a quote is opened and never closed' : 'a quoted cell has text after its closing quote'}`,
    );
  }
}

function countOf(text: string, pattern: RegExp): number {
  let count = 0;
  while (pattern.test(text)) count++;
  return count;
}
