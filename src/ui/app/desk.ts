import type { Draft } from '../draft/draft.js';
import { NOTHING_SAID, type Said, type Upload } from '../engine/source.js';

// What the user is working on.

export type Tab = 'line' | 'ask' | 'fix' | 'compare';

/** What undo takes back. */
export interface Work {
  said: Said;
  /** Null while the line is as its files have it. From the first edit on this is the line, and the files have no more say. */
  draft: Draft | null;
}

export interface Desk extends Work {
  id: number;
  files: Upload[];
  tab: Tab;
  /** The latest search and what it was made from. The server has it by `id`, or else it is here as JSON. */
  run: { draft: Draft; id?: string; found?: string } | null;
  /** Earlier states of the line, to compare with. */
  kept: { label: string; draft: Draft }[];
  /** The work on the workbook's other sheets. */
  sheets: Record<string, Work>;
}

export type Changed = (desk: Desk) => Partial<Desk>;
/** Changes in a row with the same `field` are one step to undo. */
export type Change = (change: Changed, field?: string) => void;
/** The same for the draft, which `recipe` may change in place. */
export type Edit = (recipe: (draft: Draft) => void, field?: string) => void;

export function newDesk(start: Partial<Desk>): Desk {
  return {
    id: Date.now(),
    files: [],
    said: NOTHING_SAID,
    draft: null,
    tab: 'line',
    run: null,
    kept: [],
    sheets: {},
    ...start,
  };
}

export function titleOf({ files, draft }: Pick<Desk, 'files' | 'draft'>): string {
  return files[0]?.name ?? (draft?.values.name?.trim() || 'study');
}

/** Undefined takes it back. */
export function withSaid(kind: keyof Said, key: string, text: string | undefined): Changed {
  return ({ said }) => {
    const others = Object.entries(said[kind]).filter(([other]) => other !== key);
    return {
      said: { ...said, [kind]: Object.fromEntries(text === undefined ? others : [...others, [key, text]]) },
    };
  };
}

/** Another sheet is another line, so each keeps its own edits. */
export function withSheet(sheet: string): Changed {
  return ({ said, draft, sheets }) => ({
    sheets: { ...sheets, [said.reading.sheet ?? '']: { said, draft } },
    ...(Object.hasOwn(sheets, sheet)
      ? sheets[sheet]
      : { said: { ...NOTHING_SAID, reading: { sheet } }, draft: null }),
  });
}

export function isSameLine(one: Draft, other: Draft): boolean {
  return JSON.stringify({ ...one, asked: null }) === JSON.stringify({ ...other, asked: null });
}
