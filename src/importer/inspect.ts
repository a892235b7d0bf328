import { InputError } from '../solver/errors.js';
import { groupBy } from '../solver/group-by.js';
import { mean } from '../solver/numeric/sums.js';
import { type Entry, isObserved, machinesOf } from './apply/entry.js';
import type { Found, LeftOut } from './apply/found.js';
import { dataRows, isEmptyRow } from './apply/rows.js';
import { cellsWithin, mapTable } from './apply/select.js';
import { columnsWith, type MappedColumn, type MappedTable } from './apply/table.js';
import { keyIn } from './detect/facts.js';
import { meaningOfCause } from './detect/logs/meanings.js';
import { addressOf, type Cell, type Grid, isEmpty, rowName, textOf } from './grid/grid.js';
import type { Distinct, InspectedColumn, Inspection } from './inspection.js';
import { type HeaderCell, mapKey, refuseIdleKeys } from './mapping/column-keys.js';
import type { Field } from './mapping/fields.js';
import { type Mapping, pickMapping, timeUnitOf } from './mapping/mapping.js';
import { parseRange } from './mapping/range.js';
import type { ReadOptions } from './mapping/reading.js';
import { meaningIn, renamed } from './mapping/wildcards.js';
import { openTable } from './open-table.js';
import { readLine } from './read-line.js';
import { counted, someOf } from './values/lists.js';
import { wordsOf } from './values/notices.js';
import { NOTATIONS } from './values/numbers.js';
import { parseQuantity, type Quantity } from './values/quantity.js';
import type { Question } from './values/questions.js';
import { unitText } from './values/units.js';

const SHOWN = { rows: 200, columns: 100, characters: 200, understood: 8, values: 200 };
const NO_TABLE: MappedTable = {
  grid: { rows: [], notation: NOTATIONS.plain },
  header: { row: -1, firstDataRow: 0, columns: [] },
};

/** What one attempt at reading has shown. */
interface Attempt
  extends Pick<Inspection, 'sheets' | 'mapping' | 'notices' | 'questions' | 'doubts' | 'refusal'> {
  grid?: Grid;
  found?: Found;
}

/** Reads a table, or logs that belong together, and tells how. A fault of the file or of the mapping is part of the result. */
export async function inspect(files: string[], options: ReadOptions): Promise<Inspection> {
  const { grid = NO_TABLE.grid, found, ...attempt } = await tryToRead(files, options);
  const { mapping } = attempt;
  const table = tableOf(grid, mapping);
  const columns = table.header.columns.filter(({ field }) => field !== null);
  const names = distinctValues(
    table,
    ['name', 'step', 'machine'],
    (name) => renamed(mapping, name) ?? 'ignore',
  );
  // Detection saw several files as one, but `range` and `header` are those of each.
  const { range, header } = files.length > 1 ? options.mapping : mapping;
  return {
    ...attempt,
    mapping: pickMapping({ ...mapping, range, header }),
    cells: grid.rows.slice(0, SHOWN.rows).map((cells) => Array.from(cells.slice(0, SHOWN.columns), showCell)),
    columns: columns.map((column) => describe(table, column)),
    understood: understoodRows(table, columns),
    names,
    states:
      mapping.as === 'stops'
        ? distinctValues(table, ['cause'], (cause) =>
            meaningOfCause(cause, { ...options.mapping, ...mapping }),
          )
        : distinctValues(table, ['state'], (state) => meaningIn(mapping.state, state)),
    events: distinctValues(table, ['event'], (event) => meaningIn(mapping.event, event)),
    leftOut: [
      ...(table === NO_TABLE ? [] : leftOutBy(grid, table, mapping, names)),
      ...(found?.leftOut ?? []),
    ],
    sentence: found?.sentence ?? null,
    ...summarise(found, mapping),
  };
}

async function tryToRead(files: string[], given: ReadOptions): Promise<Attempt> {
  const attempt: Attempt = {
    sheets: [],
    mapping: given.mapping,
    notices: [],
    questions: [],
    doubts: [],
    refusal: null,
  };
  const headers: HeaderCell[][] = [];
  function add(list: Question[], question: Question): void {
    if (list.every(({ text }) => text !== question.text)) list.push(question);
  }
  try {
    const [grid, options] = await openTable(files, {
      ...given,
      onWorkbook: (sheets) => Object.assign(attempt, { sheets }),
      onHeader: (columns) => headers.push(columns),
      onProposal: (mapping) => Object.assign(attempt, { mapping }),
      onQuestion: (question) => add(attempt.questions, question),
      onAmbiguity: (doubt) => add(attempt.doubts, doubt),
      onNotice: (notice) => attempt.notices.push(wordsOf(notice)),
    });
    attempt.grid = grid;
    const found = await readLine(grid, options);
    if (attempt.questions.length === 0) refuseIdleKeys(given.mapping, headers);
    if (attempt.questions.length === 0) attempt.found = found;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    // An open question is the likely cause of whatever else then goes wrong.
    if (attempt.questions.length === 0)
      attempt.refusal = { message: error.message, code: error.code, data: error.data };
  }
  return { ...attempt, notices: [...new Set(attempt.notices)] };
}

/** No table if the mapping does not fit the grid, which the refusal then says. */
function tableOf(grid: Grid, mapping: Mapping): MappedTable {
  try {
    return mapTable(grid, mapping);
  } catch (error) {
    if (error instanceof InputError) return NO_TABLE;
    throw error;
  }
}

function describe({ grid, header }: MappedTable, column: MappedColumn): InspectedColumn {
  const { index, text, field, unit, product } = column;
  const address = addressOf(grid, 0, index);
  return {
    key: mapKey(header, column),
    position: grid.transposed ? address.row : address.column,
    header: text,
    field: field ?? 'ignore',
    unit: unit && unitText(unit),
    ...(product && { product }),
  };
}

/** A workbook's cell has lost its format, so it is given the unit that it was read in. */
export function showCell(cell: Cell): string {
  if (typeof cell !== 'object') return textOf(cell).slice(0, SHOWN.characters);
  if (cell.kind === 'date') return new Date(1000 * cell.value).toJSON()?.slice(0, 19).replace('T', ' ') ?? '';
  if (cell.kind === 'share') return `${Number((100 * cell.value).toPrecision(12))}%`;
  return `${cell.value}${{ time: ' s', rate: '/s', bare: '' }[cell.kind]}`;
}

function understoodRows(table: MappedTable, columns: MappedColumn[]): Inspection['understood'] {
  const { grid } = table;
  function understand(cell: Cell, { field, unit }: MappedColumn): string {
    const isLabel = unit === null && /^(name|machine|step|task|part|product|position)$/.test(`${field}`);
    if (field === 'ignore') return '';
    try {
      return showCell((!isLabel && parseQuantity(cell, unit, grid.notation)) || cell);
    } catch {
      // A number that can be read in two ways is refused in its own place.
      return showCell(cell);
    }
  }
  return dataRows(table)
    .slice(0, SHOWN.understood)
    .map((row) => ({
      place: rowName(grid, row),
      values: columns.map((column) => understand(grid.rows[row][column.index], column)),
    }));
}

function distinctValues<Sense>(
  table: MappedTable,
  fields: Field[],
  senseOf: (value: string) => Sense | undefined,
): Distinct<Sense>[] {
  const [column] = columnsWith(table.header, ...fields);
  const values = column ? dataRows(table).map(keyIn(table, column)).filter(Boolean) : [];
  const groups = [...groupBy(values, String)].slice(0, SHOWN.values);
  return groups.map(([value, { length }]) => ({ value, rows: length, meaning: senseOf(value) ?? null }));
}

/** What the mapping itself leaves out. Of a long file, only the rows that are held are counted. */
function leftOutBy(whole: Grid, table: MappedTable, mapping: Mapping, names: Distinct<string>[]): LeftOut[] {
  const { grid, header } = table;
  const areas = parseRange(mapping.range ?? '');
  const outside = whole.rows.flatMap((cells, row) => {
    const kept = areas ? cellsWithin(areas, cells, row) : cells;
    const isCut = cells.some((cell, column) => cell !== kept?.[column] && !isEmpty(cell));
    return isCut ? `${kept ? 'part of ' : ''}row ${row + 1}` : [];
  });
  const above = [...grid.rows.keys()].filter((row) => row < header.row && !isEmptyRow(grid.rows[row]));
  const unwanted = dataRows(tableOf(whole, { ...mapping, where: undefined })).length - dataRows(table).length;
  const unnamed = names
    .filter(({ value }) => renamed(mapping, value) === null)
    .map(({ value, rows }) => `${counted(rows, 'row')} of "${value}"`);
  const columns = columnsWith(header, 'ignore').map(({ text, place }) =>
    text ? `${place} ("${text}")` : place,
  );
  return [
    { what: someOf(outside), why: 'outside the range' },
    { what: someOf(above.map((row) => rowName(grid, row))), why: 'before the header' },
    { what: unwanted > 0 ? counted(unwanted, 'row') : '', why: 'not among the values to keep' },
    { what: someOf(unnamed), why: 'the name is ignored' },
    { what: someOf(columns, SHOWN.columns), why: 'ignored' },
  ].filter(({ what }) => what !== '');
}

function summarise(found: Found | undefined, mapping: Mapping): Pick<Inspection, 'stations' | 'timeUnit'> {
  const assumed = found && timeUnitOf(mapping);
  const times = found?.stations.map(({ entry }) => meanTimeOf(entry)) ?? [];
  const stations = (found?.stations ?? []).map(({ entry, rowCount }, position) => {
    const time = times[position];
    const { name = `station ${position + 1}`, machines = 1, samples } = entry;
    return {
      name,
      rows: rowCount ?? (isObserved(samples) ? samples.times.length : null),
      mean: time ? time.value * ((time.kind === 'bare' && assumed?.factor) || 1) : null,
      machines: Array.isArray(machines) ? machines.length : machines,
    };
  });
  return { stations, timeUnit: assumed || times.some((time) => time?.kind === 'time') ? 'seconds' : null };
}

function meanTimeOf(entry: Entry): Quantity | undefined {
  const { samples, rate, low, mode, high } = entry;
  const average = (times: Quantity[]): Quantity | undefined =>
    times[0] && { kind: times[0].kind, value: mean(times.map(({ value }) => value)) };
  if (entry.mean) return entry.mean;
  if (isObserved(samples)) return { value: mean(samples.times), kind: samples.inSeconds ? 'time' : 'bare' };
  if (rate) return { value: 1 / rate.value, kind: rate.kind === 'rate' ? 'time' : 'bare' };
  if (low && high) return average(mode ? [low, mode, high] : [low, high]);
  return average(machinesOf(entry).flatMap((machine) => meanTimeOf(machine) ?? []));
}
