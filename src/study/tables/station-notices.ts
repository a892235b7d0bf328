import { showValue } from '../../solver/checks.js';
import { type Grid, isEmpty } from '../files/grid.js';
import type { ReadOptions } from '../reading.js';
import type { StationField } from '../values/fields.js';
import { type Column, type Header, reportIgnored } from './header.js';

const COUNTED_IN = /^(no\.? of )?(places|parts|pcs|pieces|slots|units|stk|stück)\.?$/i;
/** Ignored columns that would have changed the answer. */
const DOUBTS: [RegExp, string][] = [
  [/parallel|servers/, 'if it counts machines, name it machines'],
  [/scrap|yield|rework|reject/, 'if it is a share of the parts, name it scrap, yield or rework'],
  [/downtime|failure|breakdown|repair|stops/, 'if it describes breakdowns, name it mtbf or mttr'],
];

interface Reading {
  header: Header;
  rows: number[];
  columns: Map<StationField, Column>;
  units?: Column;
}

/** Tells what was ignored or assumed in a table of stations. */
export function reportReading(
  grid: Grid,
  { header, rows, columns, units }: Reading,
  options: ReadOptions,
): void {
  const used = [...columns.values(), units];
  const isFilled = ({ index }: Column): boolean => rows.some((row) => !isEmpty(grid.rows[row][index]));
  const ignored = header.columns.filter((column) => !used.includes(column) && isFilled(column));
  reportIgnored(grid, ignored, options);
  for (const { stem, text } of ignored) {
    const doubt = DOUBTS.find(([pattern]) => pattern.test(stem));
    if (doubt) options.onNotice?.(`the result leaves out ${showValue(text)}: ${doubt[1]}`);
  }
  const values = [...columns.values()].filter((column) => column !== columns.get('name') && isFilled(column));
  reportAssumed(values, units, options);
}

function reportAssumed(columns: Column[], units: Column | undefined, options: ReadOptions): void {
  const { onNotice } = options;
  for (const { field, text, remark, unit } of columns) {
    if (remark !== null && !unit && !COUNTED_IN.test(remark))
      onNotice?.(`read ${showValue(text)} as plain ${field}, passing over ${showValue(remark)}`);
    if (units && !unit && (field === 'mtbf' || field === 'mttr'))
      onNotice?.(
        `a bare number under ${showValue(text)} is taken to be in its row's ${showValue(units.text)} too`,
      );
  }
  for (const flag of ['stations', 'column'] as const)
    if (options[flag] !== undefined)
      onNotice?.(`ignored --${flag}: it is for logs, and this is a table of stations`);
}
