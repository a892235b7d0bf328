import { type Asked, type Edits, NO_EDITS, type Upload } from '../workbench/protocol.js';

// What the user is working on.

export type Tab = 'line' | 'ask' | 'fix' | 'compare';

export interface Desk {
  /** The time at which its files were opened. */
  id: number;
  files: Upload[];
  edits: Edits;
  asked: Asked | null;
  tab: Tab;
  /** The latest search, and what it was made from. */
  run: { id: string; line: string; asked: Asked | null } | null;
  /** Earlier states of the line, to compare with. */
  kept: { label: string; edits: Edits }[];
  /** What was said about the workbook's other sheets. */
  sheets: Record<string, Pick<Desk, 'edits' | 'asked'>>;
}

type Changed = (desk: Desk) => Partial<Desk>;
export type Change = (change: Changed) => void;

export function newDesk(files: Upload[]): Desk {
  return {
    id: Date.now(),
    files,
    edits: NO_EDITS,
    asked: null,
    tab: 'line',
    run: null,
    kept: [],
    sheets: {},
  };
}

/** It differs whenever the line may. */
export function lineMark({ files, edits }: Desk): string {
  return JSON.stringify([files.map(({ name, base64 }) => [name, base64.length]), edits]);
}

/** Undefined takes the edit back. */
export function withEdit(kind: keyof Edits, key: string, text: string | undefined): Changed {
  return ({ edits }) => {
    const others = Object.entries(edits[kind]).filter(([other]) => other !== key);
    return {
      edits: { ...edits, [kind]: Object.fromEntries(text === undefined ? others : [...others, [key, text]]) },
    };
  };
}

/** Another sheet is another line, so each keeps its own edits. */
export function withSheet(sheet: string): Changed {
  return ({ edits, asked, sheets }) => ({
    sheets: { ...sheets, [edits.reading.sheet ?? '']: { edits, asked } },
    ...(Object.hasOwn(sheets, sheet)
      ? sheets[sheet]
      : { edits: { ...NO_EDITS, reading: { sheet } }, asked: null }),
  });
}
