import { sep } from 'node:path';
import { InputError } from '../../solver/errors.js';
import { checkBuffers } from '../../solver/model/line.js';
import type { Grid } from '../../study/files/grid.js';
import { type Shelf, withShelf } from '../../study/files/shelf.js';
import { loadStudy, type Overrides } from '../../study/load.js';
import type { Study } from '../../study/types.js';
import { studyDocument } from '../../study/write.js';
import { withQuestion } from './asked.js';
import type { Draft, Edits } from './protocol.js';
import { filled, listOf, numberOrText } from './typed.js';

// A draft into a study, by the readers of the command.

export class BufferError extends InputError {
  constructor(
    readonly link: number,
    message: string,
  ) {
    super(message);
  }
}

/** `onTable` sees the first table that is read, with the user's changes to its cells. */
export function shelfOf({ files, edits }: Draft, onTable?: (grid: Grid) => void): Shelf {
  let table: string | undefined;
  function onGrid(name: string, grid: Grid): void {
    table ??= name;
    if (name !== table) return;
    for (const [place, text] of Object.entries(edits.cells)) {
      const [row, column] = place.split(',').map(Number);
      if (grid.rows[row] && column >= 0 && column < 2 ** 14) grid.rows[row][column] = text.trim();
    }
    onTable?.(grid);
  }
  return { files: new Map(files.map(({ name, base64 }) => [name, Buffer.from(base64, 'base64')])), onGrid };
}

export function overridesOf({ map, set, reading }: Edits): Overrides {
  const { sheet, column, timeUnit, decimal, encoding, stations, downtime, covers } = Object.fromEntries(
    filled(reading),
  );
  return {
    map: Object.keys(map).length > 0 ? map : undefined,
    set: Object.fromEntries(filled(set).map(([key, text]) => [key, numberOrText(text)])),
    ...{ sheet, column, timeUnit, encoding },
    decimal: decimal as Overrides['decimal'],
    stations: stations === undefined ? stations : listOf(stations).map(String),
    downtime: downtime && { file: downtime, covers },
  };
}

/** The line as edited, with the question of its file. */
export async function loadLine(draft: Draft, shelf = shelfOf(draft)): Promise<Study> {
  const study = await withShelf(shelf, () => loadStudy(draft.files[0].name, overridesOf(draft.edits)));
  return { ...study, buffers: editedBuffers(study, draft.edits) };
}

/** With the question that the user asks. It is read from the very document that can be downloaded. */
export async function loadQuestion(draft: Draft): Promise<Study> {
  const line = await loadLine(draft);
  if (!draft.asked) return line;
  const document = withQuestion(studyDocument(line), draft.asked);
  return { ...(await withShelf({ files: new Map() }, () => loadStudy(document))), notices: line.notices };
}

export async function loadLayout(draft: Draft): Promise<Study & { buffers: number[] }> {
  const { buffers, ...study } = await loadLine(draft);
  if (!buffers) throw new InputError("today's buffers are missing: give a size after each station");
  return { ...study, buffers };
}

/** A message without the name of a study that has none, or the folder from which a reader looked for a file. */
export function messageOf({ message }: Error): string {
  return message.replace(/^study: /, '').replaceAll(process.cwd().replace(/[\\/]?$/, sep), '');
}

function editedBuffers({ stations, buffers }: Study, edits: Edits): number[] | null {
  const typed = new Map(filled(edits.buffers));
  if (typed.size === 0) return buffers;
  const sizes = stations.slice(1).map((_, link) => {
    const size = typed.has(`${link}`) ? numberOrText(typed.get(`${link}`) as string) : buffers?.[link];
    if (size === undefined) throw new BufferError(link, 'give a size here too; 0 is no buffer');
    try {
      return checkBuffers([size as number], 2)[0];
    } catch (error) {
      throw new BufferError(link, (error as Error).message.replace(/^.*? must/, 'a buffer must'));
    }
  });
  return sizes;
}
