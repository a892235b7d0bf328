import { basename, isAbsolute } from 'node:path';
import { checkWhole } from '../../solver/checks.js';
import { InputError } from '../../solver/errors.js';
import { LINE_LIMITS } from '../../solver/limits.js';
import { lineFieldsIn } from '../../solver/model/line.js';
import type { Grid } from '../../study/files/grid.js';
import { type Shelf, withShelf } from '../../study/files/shelf.js';
import { gapsIn } from '../../study/gaps.js';
import { loadStudy, type Overrides, readEntries } from '../../study/load.js';
import { OpenQuestions } from '../../study/questions.js';
import type { StudyInput } from '../../study/schema.js';
import type { Study } from '../../study/types.js';
import type { Size } from '../../study/values/size.js';
import { studyDocument } from '../../study/write.js';
import { withQuestion } from './asked.js';
import { type Draft, type Edits, STATE, WHERE } from './protocol.js';
import { CellError, dimensionOf, filled, missingPercent, missingUnit, typedValue } from './typed.js';

// A draft into a study, by the readers of the command: first the file with the answers, and then the changes.

/** What reading has shown of the first table, and which files it took. */
export interface Seen {
  sentence?: string;
  name?: string;
  grid?: Grid;
  sheets?: string[];
  taken?: Set<string>;
}

/** The user's changes to cells go into the first table that is read. */
export function shelfOf({ files, edits }: Draft, seen: Seen = {}): Shelf {
  function isFirst(name: string): boolean {
    seen.name ??= name;
    return name === seen.name;
  }
  return {
    files: new Map(files.map(({ name, base64 }) => [name, Buffer.from(base64, 'base64')])),
    onTake(name) {
      seen.taken = (seen.taken ?? new Set<string>()).add(name);
    },
    onSheets(name, sheets) {
      if (isFirst(name)) seen.sheets = sheets;
    },
    onGrid(name, grid) {
      // A workbook may be read again, for another of its sheets.
      if (!isFirst(name) || seen.grid) return;
      for (const [place, text] of Object.entries(edits.cells)) {
        const [row, column] = place.split(',').map(Number);
        if (grid.rows[row] && column >= 0 && column < 2 ** 14) grid.rows[row][column] = text.trim();
      }
      seen.grid = grid;
    },
  };
}

export function overridesOf({ map, answers, reading }: Edits): Overrides {
  const { sheet, column, timeUnit, decimal, encoding, stations, downtime, covers, as, downtimeSheet } =
    Object.fromEntries(filled(reading));
  const [where, state] = [WHERE, STATE].map((prefix) =>
    filled(reading).flatMap(([key, value]) =>
      key.startsWith(prefix) ? [[key.slice(prefix.length), value]] : [],
    ),
  );
  return {
    map: Object.keys(map).length > 0 ? map : undefined,
    set: settingsOf(answers),
    ...{ sheet, column, timeUnit, encoding },
    decimal: decimal as Overrides['decimal'],
    stations: stations?.split(',').map((name) => name.trim()),
    as: as as Overrides['as'],
    where: where.length > 0 ? Object.fromEntries(where) : undefined,
    state: state.length > 0 ? Object.fromEntries(state) : undefined,
    ...{ downtime, covers, downtimeSheet },
  };
}

/** The line as edited, with the question of its file. */
export async function loadLine(draft: Draft, seen?: Seen): Promise<Study> {
  const { set, answers } = draft.edits;
  const study = await loadFile(draft, seen);
  if (seen) seen.sentence = study.reading?.sentence;
  // The command goes on under a warning, but here there is someone to ask.
  const doubts = study.doubts?.filter(({ isOverruled }) => !isOverruled) ?? [];
  if (doubts.length > 0) throw new OpenQuestions(draft.files[0].name, doubts);
  for (const [key, text] of [...filled(answers), ...filled(set)]) {
    const value = typedValue(text);
    const problem = missingPercent(key, value) ?? (study.timeUnit && missingUnit(dimensionOf(key), value));
    if (problem) throw new CellError(key, problem);
  }
  const buffers = editedBuffers(study.search.min.length, study.buffers, draft.edits);
  if (filled(set).length === 0) return { ...study, buffers };

  const { search, economics, options, ...line } = studyDocument({ ...study, vary: [] });
  const changes = settingsOf(set);
  for (const limit of ['pallets', 'repairers'] as const) {
    if (!/^none$/i.test(String(changes[limit]))) continue;
    delete line[limit];
    delete changes[limit];
  }
  const changed = await loadDocument({ ...line, set: changes }).catch((error) => {
    // What a change leaves open is settled by a further change.
    throw error instanceof OpenQuestions ? new InputError(error.questions[0].text) : error;
  });
  const { stations, pallets, repairers } = changed;
  return { ...study, ...lineFieldsIn(changed), stations, pallets, repairers, buffers };
}

/** With the question that the user asks. It is read from the very document that can be downloaded. */
export async function loadQuestion(draft: Draft): Promise<Study> {
  const line = await loadLine(draft);
  const document = studyDocument(line);
  return {
    ...(await loadDocument(draft.asked ? withQuestion(document, draft.asked) : document)),
    notices: line.notices,
    noted: line.noted,
    reading: line.reading,
    logFit: line.logFit,
    doubts: line.doubts,
  };
}

export async function loadLayout(draft: Draft): Promise<Study & { buffers: number[] }> {
  const { buffers, ...study } = await loadLine(draft);
  if (!buffers) throw new InputError('this line has no buffers yet: give a size after each station');
  return { ...study, buffers };
}

/** A message without the name of the line's own file, or the folder from which a reader looked for another. */
export function messageOf(error: Error, own = 'study'): string {
  if (!(error instanceof InputError)) return error.message;
  const places = error.places.filter((place, depth) => depth > 0 || (place !== own && place !== 'study'));
  return [...places.map((place) => (isAbsolute(place) ? basename(place) : place)), error.reason].join(': ');
}

/** If the file's own buffers cannot be read, those that were typed may make up for it. */
async function loadFile(draft: Draft, seen?: Seen): Promise<Study> {
  const [[{ name }], overrides] = [draft.files, overridesOf(draft.edits)];
  try {
    return await withShelf(shelfOf(draft, seen), () => loadStudy(name, overrides));
  } catch (error) {
    const mayHelp =
      error instanceof InputError && isOfBuffers(error) && filled(draft.edits.buffers).length > 0;
    const entries = mayHelp && (await withShelf(shelfOf(draft), () => readEntries(name, overrides)));
    if (!entries) throw error;
    const gaps = gapsIn(entries.map((entry) => ({ entry })));
    const buffers = editedBuffers(
      gaps.length,
      gaps.map(({ position, link }) => link?.buffer ?? entries[position].buffer),
      draft.edits,
    ) as number[];
    return withShelf(shelfOf(draft, { taken: seen?.taken }), () =>
      loadStudy(name, { ...overrides, buffers }),
    );
  }
}

function isOfBuffers({ code, data }: InputError): boolean {
  return code === 'unclear-buffers' || data.field === 'buffers';
}

function loadDocument(document: StudyInput): Promise<Study> {
  return withShelf({ files: new Map() }, () => loadStudy(document));
}

function settingsOf(texts: Record<string, string>): Record<string, number | string> {
  return Object.fromEntries(filled(texts).map(([key, text]) => [key, typedValue(text)]));
}

function editedBuffers(count: number, own: (Size | undefined)[] | null, edits: Edits): number[] | null {
  const typed = settingsOf(edits.buffers);
  if (Object.keys(typed).length === 0) return own as number[] | null;
  return Array.from({ length: count }, (_, link) => {
    const size = typed[link] ?? own?.[link];
    if (size === undefined) throw new CellError(String(link), 'give a size here too; 0 is no buffer');
    try {
      return checkWhole('buffer', size, 0, LINE_LIMITS.bufferSize);
    } catch (error) {
      throw new CellError(String(link), `a buffer must be ${(error as InputError).data.rule}`);
    }
  });
}
