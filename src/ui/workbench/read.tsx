import { render } from 'preact-render-to-string';
import { DataTable } from '../../page/document.js';
import { lineFacts, lineTables } from '../../report/line-tables.js';
import { showValue } from '../../solver/checks.js';
import { InputError } from '../../solver/errors.js';
import { checkLine } from '../../solver/model/line.js';
import { sum } from '../../solver/numeric/sums.js';
import { type Cell, columnLetters, type Grid, textOf } from '../../study/files/grid.js';
import { withShelf } from '../../study/files/shelf.js';
import { readEntries } from '../../study/load.js';
import { OpenQuestions } from '../../study/questions.js';
import type { Study } from '../../study/types.js';
import { studyDocument } from '../../study/write.js';
import { questionOf } from './asked.js';
import { Diagram, firstFigures } from './figures.js';
import { BufferError, loadLine, messageOf, overridesOf, shelfOf } from './load.js';
import type { Draft, Fault, Reading } from './protocol.js';
import { rowsOfEntries, rowsOfStudy } from './rows.js';
import { filled } from './typed.js';

const SHOWN = { rows: 60, columns: 40, characters: 200 };

/** The line as far as it is understood, what stands in the way, and a first figure. */
export async function readDraft(draft: Draft): Promise<Reading> {
  const [{ name }] = draft.files;
  let table: Grid | null = null;
  const shelf = shelfOf(draft, (grid) => {
    table = grid;
  });
  const nothing = { name, questions: [], fault: null, notices: [], line: null };
  try {
    const study = await loadLine(draft, shelf);
    return { ...nothing, ...factsOf(study), sheet: sheetOf(table), line: lineOf(study) };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const fault = error instanceof OpenQuestions ? null : locate(error, draft);
    const sheet = sheetOf(table, fault?.cell);
    const questions = error instanceof OpenQuestions ? error.questions : [];
    return { ...nothing, ...(await factsDespite(draft)), sheet, fault, questions };
  }
}

function factsOf(study: Study): Pick<Reading, 'name' | 'rows' | 'shared' | 'notices'> {
  const { name, pallets = '', repairers = '', notices = [] } = study;
  return {
    name,
    rows: rowsOfStudy(study),
    shared: { pallets: `${pallets}`, repairers: `${repairers}` },
    notices,
  };
}

/** An edit that cannot be read must not take away the table in which it can be mended. */
async function factsDespite(draft: Draft): Promise<Pick<Reading, 'rows' | 'shared'>> {
  const set = Object.fromEntries(Object.entries(draft.edits.set).filter(([key]) => key.startsWith('*.')));
  const unedited = { ...draft, edits: { ...draft.edits, set, buffers: {} } };
  const study = await loadLine(unedited).catch((error) =>
    error instanceof InputError ? null : Promise.reject(error),
  );
  if (study) return factsOf(study);
  const entries = await withShelf(shelfOf(draft), () =>
    readEntries(draft.files[0].name, { ...overridesOf(draft.edits), set: {} }),
  );
  const isGiven = (keys: string[]): boolean => keys.some((key) => draft.edits.set[key]?.trim());
  return { rows: entries ? rowsOfEntries(entries, isGiven) : [], shared: { pallets: '', repairers: '' } };
}

function lineOf(study: Study): Reading['line'] {
  const { buffers, timeUnit } = study;
  const line = checkLine(study);
  const details = [
    ...lineFacts(study).map((fact) => <p>{fact}</p>),
    ...lineTables(study).map((own) => <DataTable table={own} />),
  ];
  return {
    diagram: render(<Diagram line={line} buffers={buffers} timeUnit={timeUnit} />),
    details: render(<div>{details}</div>),
    figures: buffers && render(firstFigures(line, buffers, timeUnit)),
    asked: questionOf(studyDocument(study)),
    places: buffers && sum(buffers),
  };
}

function locate(error: InputError, { files, edits }: Draft): Fault {
  if (error instanceof BufferError) return { message: error.message, key: String(error.link) };
  const message = messageOf(error).replace(`${files[0].name}: `, '');
  const key = Object.keys(edits.set).find((one) => message.includes(`set: ${showValue(one)}: `));
  if (key !== undefined) return { message: message.split(`${showValue(key)}: `).at(-1) as string, key };
  const bare = filled(edits.set).find(
    ([one, text]) => /\.(mean|mtbf|mttr|setup|transit)$/.test(one) && Number(text) > 0,
  );
  if (bare && message.includes('has a unit and'))
    return { message: `give a unit, such as ${bare[1].trim()} s or ${bare[1].trim()} min`, key: bare[0] };
  const [, letters, number] = /\bcell ([A-Z]{1,3})(\d+)/.exec(message) ?? [];
  const column = Array.from({ length: SHOWN.columns }, (_, index) => columnLetters(index)).indexOf(letters);
  // A cell of another file is not one of the table that is shown.
  const isElsewhere =
    files.slice(1).some(({ name }) => message.includes(`${name}: `)) &&
    !/\.(ya?ml|json)$/i.test(files[0].name);
  return column < 0 || isElsewhere ? { message } : { message, cell: `${Number(number) - 1},${column}` };
}

function sheetOf(table: Grid | null, faultyCell?: string): Reading['sheet'] {
  if (!table) return null;
  const faulty = Number(faultyCell?.split(',')[0]);
  const rows = [
    ...table.rows.slice(0, SHOWN.rows).keys(),
    ...(faulty >= SHOWN.rows && table.rows[faulty] ? [faulty] : []),
  ];
  const width = Math.min(SHOWN.columns, Math.max(...rows.map((row) => table.rows[row].length)));
  return rows.map((row) => ({
    row,
    cells: Array.from({ length: width }, (_, column) => showCell(table.rows[row][column])),
  }));
}

/** A workbook's cell has lost its format, so it is given the unit that it was read in. */
function showCell(cell: Cell): string {
  if (typeof cell !== 'object') return textOf(cell).slice(0, SHOWN.characters);
  if (cell.kind === 'date') return new Date(1000 * cell.value).toJSON()?.slice(0, 19).replace('T', ' ') ?? '';
  if (cell.kind === 'share') return `${Number((100 * cell.value).toPrecision(12))}%`;
  return `${cell.value}${cell.kind === 'time' ? ' s' : ''}`;
}
