import { del, get, set } from 'idb-keyval';
import type { Upload } from '../workbench/protocol.js';
import type { Desk } from './desk.js';

// Edits are saved with each key, in storage that is written at once. Files are too large for that, and wait in IndexedDB.

const PREFIX = 'desk ';
/** In the tab's own storage: the desk as this tab has it. */
const OWN = 'desk';
const DESKS_KEPT = 12;

type Stored = Omit<Desk, 'files'> & { name: string; savedAt: number };

let lastSaved = '';

/** The latest first. */
export function storedDesks(): Stored[] {
  const keys = Object.keys(localStorage).filter((key) => key.startsWith(PREFIX));
  return keys.map((key): Stored => JSON.parse(localStorage[key])).sort((a, b) => b.savedAt - a.savedAt);
}

export function saveEdits({ files, ...desk }: Desk): void {
  const text = JSON.stringify({ ...desk, name: files[0].name, savedAt: Date.now() });
  sessionStorage.setItem(OWN, text);
  // A tab that only looks around must not overwrite what another has changed.
  if (workOf(desk) !== lastSaved) localStorage.setItem(`${PREFIX}${desk.id}`, text);
  lastSaved = workOf(desk);
}

export async function saveFiles({ id, files }: Desk): Promise<void> {
  await set(id, files);
  for (const old of storedDesks()
    .filter((other) => other.id !== id)
    .slice(DESKS_KEPT - 1)) {
    localStorage.removeItem(`${PREFIX}${old.id}`);
    await del(old.id);
  }
}

/** By default this tab's own, or else the latest of any. */
export async function restore(
  stored: Stored | undefined = JSON.parse(sessionStorage.getItem(OWN) ?? 'null') ?? storedDesks()[0],
): Promise<Desk | null> {
  const files = stored && (await get<Upload[]>(stored.id));
  if (!files) return null;
  const { name, savedAt, ...desk } = stored;
  lastSaved = workOf(desk);
  return { ...desk, files };
}

function workOf({ tab, ...work }: Omit<Desk, 'files'>): string {
  return JSON.stringify(work);
}
