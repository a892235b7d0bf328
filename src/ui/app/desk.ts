import { delMany, get, keys, set } from 'idb-keyval';
import type { Asked, Edits, Upload } from '../workbench/protocol.js';

// What the user is working on. Edits are saved with each key, in storage that is written at once. Files are too large
// for that, and wait in IndexedDB.

const KEY = 'tandemline desk';
/** Other tabs may be at work on earlier ones. */
const FILE_SETS_KEPT = 10;

export type Tab = 'line' | 'ask' | 'fix' | 'compare';

export interface Desk {
  /** Under which its files are stored. */
  id: number;
  files: Upload[];
  edits: Edits;
  asked: Asked | null;
  tab: Tab;
  /** The latest search. */
  run: string | null;
  /** Earlier states of the line, to compare with. */
  kept: { label: string; edits: Edits }[];
  /** What was open before, so that opening a file by mistake loses nothing. */
  previous?: Desk;
}

export type Change = (change: (desk: Desk) => Partial<Desk>) => void;

const NO_EDITS: Edits = { map: {}, set: {}, reading: {}, buffers: {}, cells: {} };

export function newDesk(files: Upload[], before: Desk | null): Desk {
  const previous = before ? { ...before, previous: undefined } : undefined;
  return { id: Date.now(), files, edits: NO_EDITS, asked: null, tab: 'line', run: null, kept: [], previous };
}

/** Without the changes to stations and buffers. Answers to the file's questions belong to reading it, and stay. */
export function asInFile(edits: Edits): Edits {
  const answers = Object.entries(edits.set).filter(([key]) => /^(\*\.|sequence$|products\.)/.test(key));
  return { ...edits, set: Object.fromEntries(answers), buffers: {} };
}

/** Undefined takes the edit back. */
export function withEdit(
  kind: keyof Edits,
  key: string,
  text: string | undefined,
): (desk: Desk) => Partial<Desk> {
  return ({ edits }) => {
    const others = Object.entries(edits[kind]).filter(([other]) => other !== key);
    return {
      edits: { ...edits, [kind]: Object.fromEntries(text === undefined ? others : [...others, [key, text]]) },
    };
  };
}

export function saveEdits(desk: Desk): void {
  const text = JSON.stringify(desk, (key, value) => (key === 'files' && Array.isArray(value) ? [] : value));
  for (const storage of [sessionStorage, localStorage]) storage.setItem(KEY, text);
}

export async function saveFiles({ id, files }: Desk): Promise<void> {
  await set(id, files);
  await delMany(
    (await keys<number>())
      .filter((other) => other !== id)
      .sort((a, b) => b - a)
      .slice(FILE_SETS_KEPT),
  );
}

/** This tab's own, or else the last of any. */
export async function restore(): Promise<Desk | null> {
  const withFiles = async (desk?: Desk | null): Promise<Desk | undefined> => {
    const files = desk && (await get<Upload[]>(desk.id));
    return files ? { ...(desk as Desk), files, previous: await withFiles(desk?.previous) } : undefined;
  };
  return (
    (await withFiles(JSON.parse(sessionStorage.getItem(KEY) ?? localStorage.getItem(KEY) ?? 'null'))) ?? null
  );
}
