import { InputError } from '../solver/errors.js';
import { mean } from '../solver/numeric/sums.js';
import { type Entry, isObserved, machinesOf } from './apply/entry.js';
import type { Found, LeftOut } from './apply/found.js';
import { dataRows } from './apply/rows.js';
import { crop, mapTable } from './apply/select.js';
import { columnsWith, type MappedColumn, type MappedTable } from './apply/table.js';
import { addressOf, type Cell, type Grid, isEmpty, rowName, textOf } from './grid/grid.js';
import type { Distinct, InspectedColumn, Inspection } from './inspection.js';
import { type HeaderCell, mapKey, refuseIdleKeys } from './mapping/column-keys.js';
import type { Field } from './mapping/fields.js';
import { type Mapping, pickMapping, timeUnitOf } from './mapping/mapping.js';
import type { ReadOptions } from './mapping/reading.js';
import { meaningIn, renamed } from './mapping/wildcards.js';
import { openTable } from './open-table.js';
import { readLine } from './read-line.js';
import { counted, someOf } from './values/lists.js';
import { wordsOf } from './values/notices.js';
import { isValue, parseQuantity, type Quantity } from './values/quantity.js';
import type { Question } from './values/questions.js';
import { unitText } from './values/units.js';

const SHOWN = { rows: 200, columns: 100, characters: 200, understood: 8, values: 200 };

/** What one attempt at reading has shown. */
interface Attempt
  extends Pick<Inspection, 'sheets' | 'mapping' | 'notices' | 'questions' | 'doubts' | 'refusal'> {
  grid?: Grid;
  found?: Found;
}

/** Reads a table, or logs that belong together, and tells how. A fault of the file or of the mapping is part of the result. */
export async function inspect(files: string[], options: ReadOptions): Promise<Inspection> {
  const { grid, found, ...attempt } = await tryToRead(files, options);
  const { mapping } = attempt;
  const table = grid && tableOf(grid, mapping);
  const columns = table?.header.columns.filter(({ field }) => field !== null) ?? [];
  const distinct = <Sense>(
    fields: Field[],
    senseOf: (value: string) => Sense | undefined,
  ): Distinct<Sense>[] => (table ? distinctValues(table, fields, senseOf) : []);
  return {
    ...attempt,
    // Detection saw several files as one, but `range` and `header` are those of each.
    mapping:
      files.length > 1
        ? pickMapping({ ...mapping, range: options.mapping.range, header: options.mapping.header })
        : mapping,
    cells:
      grid?.rows.slice(0, SHOWN.rows).map((cells) => Array.from(cells.slice(0, SHOWN.columns), showCell)) ??
      [],
    columns: table ? columns.map((column) => describe(table, column)) : [],
    understood: table ? understoodRows(table, columns) : [],
    names: distinct(['name', 'step', 'machine'], (name) => renamed(mapping, name) ?? 'ignore'),
    states: distinct(['state'], (state) => meaningIn(mapping.state, state)),
    events: distinct(['event'], (event) => meaningIn(mapping.event, event)),
    leftOut: [...(grid && table ? leftOutBy(grid, table, mapping) : []), ...(found?.leftOut ?? [])],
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
  const addTo =
    (list: Question[]) =>
    (question: Question): void => {
      if (list.every(({ text }) => text !== question.text)) list.push(question);
    };
  const listening: ReadOptions = {
    ...given,
    onWorkbook: (sheets) => Object.assign(attempt, { sheets }),
    onHeader: (columns) => headers.push(columns),
    onProposal: (mapping) => Object.assign(attempt, { mapping }),
    onQuestion: addTo(attempt.questions),
    onAmbiguity: addTo(attempt.doubts),
    onNotice: (notice) => attempt.notices.push(wordsOf(notice)),
  };
  try {
    const [grid, options] = await openTable(files, listening);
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

/** Nothing if the mapping does not fit the grid, which the refusal then says. */
function tableOf(grid: Grid, mapping: Mapping): MappedTable | undefined {
  try {
    return mapTable(grid, mapping);
  } catch (error) {
    if (error instanceof InputError) return undefined;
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
    if (field === 'ignore') return '';
    try {
      const isMeasured =
        unit !== null ||
        (isValue(cell) && !/^(name|machine|step|task|part|product|position)$/.test(`${field}`));
      return showCell((isMeasured && parseQuantity(cell, unit, grid.notation)) || cell);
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
  const counts = new Map<string, number>();
  for (const row of column ? dataRows(table) : []) {
    const value = textOf(table.grid.rows[row][column.index]);
    if (value !== '' && (counts.has(value) || counts.size < SHOWN.values))
      counts.set(value, (counts.get(value) ?? 0) + 1);
  }
  return [...counts].map(([value, rows]) => ({ value, rows, meaning: senseOf(value) ?? null }));
}

/** What the mapping itself leaves out. Of a long file, only the rows that are held are counted. */
function leftOutBy(whole: Grid, table: MappedTable, mapping: Mapping): LeftOut[] {
  const inRange = tableOf(whole, { ...mapping, where: undefined }) ?? table;
  const cropped = crop(whole, mapping);
  const keptCells = new Map(cropped.rows.map((cells, row) => [addressOf(cropped, row, 0).row, cells]));
  const isCut = (row: number): boolean =>
    whole.rows[row].some((cell, column) => cell !== keptCells.get(row)?.[column] && !isEmpty(cell));
  const outside = mapping.range ? [...whole.rows.keys()].filter(isCut) : [];
  const above = [...table.grid.rows.keys()]
    .slice(0, Math.max(0, table.header.row))
    .filter((row) => !table.grid.rows[row].every(isEmpty));
  const unwanted = dataRows(inRange).length - dataRows(table).length;
  const ignoredNames = distinctValues(
    table,
    ['name', 'step', 'machine'],
    (name) => renamed(mapping, name) ?? undefined,
  ).filter(({ meaning }) => meaning === null);
  const all = [
    {
      what: someOf(outside.map((row) => (keptCells.has(row) ? `part of row ${row + 1}` : `row ${row + 1}`))),
      why: 'outside the range',
    },
    { what: someOf(above.map((row) => rowName(table.grid, row))), why: 'before the header' },
    { what: unwanted > 0 ? counted(unwanted, 'row') : '', why: 'not among the values to keep' },
    {
      what: someOf(ignoredNames.map(({ value, rows }) => `${counted(rows, 'row')} of "${value}"`)),
      why: 'the name is ignored',
    },
    {
      what: someOf(
        columnsWith(table.header, 'ignore').map(({ text, place }) => (text ? `${place} ("${text}")` : place)),
        SHOWN.columns,
      ),
      why: 'ignored',
    },
  ];
  return all.filter(({ what }) => what !== '');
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
