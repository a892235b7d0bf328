import { basename } from 'node:path';
import { render } from 'preact-render-to-string';
import { DataTable } from '../../page/document.js';
import { lineFacts, lineTables } from '../../report/line-tables.js';
import { studyWarnings } from '../../report/log-fit.js';
import { InputError } from '../../solver/errors.js';
import { checkLine } from '../../solver/model/line.js';
import { sum } from '../../solver/numeric/sums.js';
import { type Cell, type Grid, textOf } from '../../study/files/grid.js';
import { withShelf } from '../../study/files/shelf.js';
import { someOf } from '../../study/lists.js';
import { readEntries } from '../../study/load.js';
import { OpenQuestions } from '../../study/questions.js';
import type { Study } from '../../study/types.js';
import { studyDocument } from '../../study/write.js';
import { questionOf } from './asked.js';
import { Diagram, firstFigures } from './figures.js';
import { loadLine, messageOf, overridesOf, type Seen, shelfOf } from './load.js';
import { asInFile, type Draft, type Fault, LEFT_OUT, type Reading } from './protocol.js';
import { rowsOfEntries, rowsOfStudy } from './rows.js';
import { CellError, dimensionOf, filled, missingUnit, typedValue } from './typed.js';

const SHOWN = { rows: 60, columns: 40, characters: 200 };

/** The line as far as it is understood, what stands in the way, and a first figure. */
export async function readDraft(draft: Draft): Promise<Reading> {
  const [{ name }] = draft.files;
  const seen: Seen = {};
  const table = (fault?: Fault | null): Pick<Reading, 'sentence' | 'sheet' | 'sheets'> => ({
    sentence: seen.sentence,
    sheet: sheetOf(seen.grid, [fault?.cell, ...Object.keys(draft.edits.cells)]),
    sheets: seen.sheets ?? [],
  });
  const nothing = { name, questions: [], unused: [], fault: null, notices: [], line: null };
  try {
    const study = await loadLine(draft, seen);
    const idle = draft.files.map((file) => file.name).filter((file) => !seen.taken?.has(file));
    const unused = idle.filter((file) => !draft.edits.reading[LEFT_OUT + file]);
    if (unused.length > 0) return { ...nothing, ...factsOf(study), ...table(), unused };
    const notices = [
      ...studyWarnings(study),
      ...(study.notices ?? []),
      ...(idle.length > 0
        ? [`the file${idle.length > 1 ? 's' : ''} ${someOf(idle)} ${idle.length > 1 ? 'are' : 'is'} left out`]
        : []),
    ];
    return { ...nothing, ...factsOf(study), ...table(), notices, line: lineOf(study) };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const fault = error instanceof OpenQuestions ? null : locate(error, draft, seen);
    const questions = error instanceof OpenQuestions ? error.questions : [];
    return { ...nothing, ...(await factsDespite(draft)), ...table(fault), fault, questions };
  }
}

type Facts = Pick<Reading, 'rows' | 'shared' | 'isChecked'>;

function factsOf(study: Study): Facts & Pick<Reading, 'name' | 'notices'> {
  const { name, pallets = '', repairers = '', notices = [] } = study;
  const shared = { pallets: `${pallets}`, repairers: `${repairers}` };
  return { name, rows: rowsOfStudy(study), isChecked: true, shared, notices };
}

/** An edit that cannot be read must not take away the table in which it can be mended. */
async function factsDespite(draft: Draft): Promise<Facts> {
  const unedited = { ...draft, edits: asInFile(draft.edits) };
  const study = await loadLine(unedited).catch((error) =>
    error instanceof InputError ? null : Promise.reject(error),
  );
  if (study) return factsOf(study);
  const entries = await withShelf(shelfOf(draft), () =>
    readEntries(draft.files[0].name, { ...overridesOf(draft.edits), set: {} }),
  );
  const isGiven = (keys: string[]): boolean => keys.some((key) => draft.edits.answers[key]?.trim());
  return {
    rows: entries ? rowsOfEntries(entries, isGiven) : [],
    isChecked: false,
    shared: { pallets: '', repairers: '' },
  };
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

function locate(error: InputError, { files, edits }: Draft, table: Seen): Fault {
  if (error instanceof CellError) return { message: error.message, key: error.key };
  const [message, { option, key, cell }] = [messageOf(error, files[0].name), error.data];
  if (option === 'set' && key !== undefined && key in { ...edits.answers, ...edits.set })
    return { message: error.reason, key };
  for (const [one, text] of error.code === 'mixed-units' ? filled(edits.answers) : []) {
    const problem = missingUnit(dimensionOf(one), typedValue(text));
    if (problem) return { message: problem, key: one };
  }
  if (!cell || cell.column >= SHOWN.columns || basename(cell.file ?? '') !== table.name) return { message };
  return { message, reason: error.reason, cell: `${cell.row},${cell.column}` };
}

/** The first rows, and those of `cells`. */
function sheetOf(grid: Grid | undefined, cells: (string | undefined)[]): Reading['sheet'] {
  if (!grid) return null;
  const named = cells.map((cell) => Number(cell?.split(',')[0])).filter((row) => grid.rows[row]);
  const rows = [...new Set([...grid.rows.slice(0, SHOWN.rows).keys(), ...named])].sort((a, b) => a - b);
  const width = Math.min(SHOWN.columns, Math.max(...rows.map((row) => grid.rows[row].length)));
  return rows.map((row) => ({
    row,
    cells: Array.from({ length: width }, (_, column) => showCell(grid.rows[row][column])),
  }));
}

/** A workbook's cell has lost its format, so it is given the unit that it was read in. */
function showCell(cell: Cell): string {
  if (typeof cell !== 'object') return textOf(cell).slice(0, SHOWN.characters);
  if (cell.kind === 'date') return new Date(1000 * cell.value).toJSON()?.slice(0, 19).replace('T', ' ') ?? '';
  if (cell.kind === 'share') return `${Number((100 * cell.value).toPrecision(12))}%`;
  return `${cell.value}${cell.kind === 'time' ? ' s' : ''}`;
}
