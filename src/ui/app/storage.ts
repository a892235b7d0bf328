import { delMany, get, getMany, keys, set } from 'idb-keyval';
import type { Upload } from '../engine/source.js';
import { type Desk, titleOf } from './desk.js';
import { type EarlierDesk, upgradeDesk } from './earlier-desk.js';

// A desk is saved with each key, in storage that is written at once. Files and long texts are too large for that, and wait in IndexedDB.

const PREFIX = 'desk ';
/** In the tab's own storage: the desk as this tab has it. */
const OWN = 'desk';
const DESKS_KEPT = 12;
const LONG = 2000;

export type Stored = Omit<Desk, 'files'> & { name: string; savedAt: number };

/** By desk and text, the key under which a long text waits. */
const held = new Map<number, Map<string, string>>();
let lastSaved = '';

/** The latest first. */
export function storedDesks(): Stored[] {
  const own = Object.keys(localStorage).filter((key) => key.startsWith(PREFIX));
  return own.map((key): Stored => JSON.parse(localStorage[key])).sort((a, b) => b.savedAt - a.savedAt);
}

export async function saveDesk({ files, ...desk }: Desk): Promise<void> {
  const [texts, writes] = [heldOf(desk.id), [] as Promise<void>[]];
  function hold(_: string, value: unknown): unknown {
    if (typeof value !== 'string' || value.length < LONG) return value;
    if (!texts.has(value)) {
      texts.set(value, `${desk.id} ${crypto.getRandomValues(new Uint32Array(2))}`);
      writes.push(set(texts.get(value) as string, value));
    }
    return { held: texts.get(value) };
  }
  const text = JSON.stringify({ ...desk, name: titleOf({ files, ...desk }), savedAt: Date.now() }, hold);
  sessionStorage.setItem(OWN, text);
  // A tab that only looks around must not overwrite what another has changed.
  if (workOf(text) !== lastSaved) localStorage.setItem(`${PREFIX}${desk.id}`, text);
  lastSaved = workOf(text);
  await Promise.all(writes);
}

export async function saveFiles({ id, files }: Desk): Promise<void> {
  await set(id, files);
  for (const old of storedDesks()
    .filter((other) => other.id !== id)
    .slice(DESKS_KEPT - 1)) {
    localStorage.removeItem(`${PREFIX}${old.id}`);
    held.delete(old.id);
    await delMany((await keys()).filter((key) => String(key).split(' ')[0] === String(old.id)));
  }
}

/** This tab's own, or else the latest of any. A page with a study inside takes only the desk of that `id`. */
export function lastDesk(id?: number): Stored | undefined {
  const own: Stored | null = JSON.parse(sessionStorage.getItem(OWN) ?? 'null');
  return [...(own ? [own] : []), ...storedDesks()].find((desk) => desk.id === (id ?? desk.id));
}

/** Null if the browser no longer has all of it. `lost` are edits of an earlier release that could not be taken over. */
export async function restore(stored: Stored): Promise<{ desk: Desk; lost: string[] } | null> {
  const files = await get<Upload[]>(stored.id);
  if (!files) return null;
  if ('edits' in stored) {
    const upgraded = await upgradeDesk(stored as unknown as EarlierDesk, files as never);
    await set(stored.id, upgraded.desk.files);
    return upgraded;
  }
  const text = JSON.stringify(stored);
  const wanted = [...text.matchAll(/\{"held":"([^"]+)"\}/g)].map(([, key]) => key);
  const texts = await getMany<string | undefined>(wanted);
  if (texts.includes(undefined)) return null;
  for (const [i, key] of wanted.entries()) heldOf(stored.id).set(texts[i] as string, key);
  const { name, savedAt, ...desk }: Stored = JSON.parse(
    text,
    (_, value) => texts[wanted.indexOf(value?.held)] ?? value,
  );
  lastSaved = workOf(text);
  return { desk: { ...desk, files }, lost: [] };
}

function heldOf(id: number): Map<string, string> {
  if (!held.has(id)) held.set(id, new Map());
  return held.get(id) as Map<string, string>;
}

function workOf(text: string): string {
  return JSON.stringify({ ...JSON.parse(text), tab: null, savedAt: null });
}
