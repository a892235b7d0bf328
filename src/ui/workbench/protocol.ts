import type { Trace } from '../../solver/simulation/trace.js';
import type { Question } from '../../study/questions.js';

// What the page and the server say to each other. The page keeps the files and the edits, and sends them with each
// request, so the server keeps nothing and can be started again at any time.

export const TOKEN_HEADER = 'x-tandemline-token';
export const MOST_UPLOAD_MEGABYTES = 24;
export const TOO_LARGE = `Files may be up to ${MOST_UPLOAD_MEGABYTES} MB in all. The command reads larger ones.`;

/** With a file's name after it, a key of `Edits.reading`: the user knows that nothing uses that file. */
export const LEFT_OUT = 'without ';

/** With a header after it, a key of `Edits.reading`: only the rows with this value count. */
export const WHERE = 'where ';
/** The same with a machine's state after it: what that means. */
export const STATE = 'state ';

export interface Upload {
  name: string;
  base64: string;
}

type Texts = Record<string, string>;

/** All that the user has said about the line, as typed. */
export interface Edits {
  /** These settle how the file is read, as `--map`, `--set` and the other flags do. */
  map: Texts;
  answers: Texts;
  reading: Texts;
  /** Changes to the line once it has been understood, with the keys of `set`. All else stays as it is shown. */
  set: Texts;
  /** By the buffer's index. */
  buffers: Texts;
  /** New contents for cells of the table, by row and column from 0, as in "3,1". */
  cells: Texts;
}

export const NO_EDITS: Edits = { map: {}, answers: {}, set: {}, reading: {}, buffers: {}, cells: {} };

/** Without the changes to stations and buffers. What helps to read the file stays. */
export function asInFile(edits: Edits): Edits {
  return { ...edits, set: {}, buffers: {} };
}

/** A question for `optimize`, as typed. */
export interface Asked {
  /** Keys of `search`, and those of `economics` with that word in front. */
  fields: Texts;
  vary: { key: string; values: string }[];
  options: { name: string; set: string; cost: string; runningCost: string }[];
}

export interface Draft {
  /** The first one is the study or the table. */
  files: Upload[];
  edits: Edits;
  /** Null until the user changes what the file asks. */
  asked?: Asked | null;
}

export interface Cell {
  text: string;
  /** Its key in `set`, or the index of its buffer. */
  key: string;
  isMissing?: boolean;
  /** It sums up what only the file can change. */
  isFixed?: boolean;
}

/** A station, or one of its named stops or products. */
export interface Row {
  name: string;
  isPart?: boolean;
  cells: Record<string, Cell>;
}

export interface Fault {
  message: string;
  /** The message without its place, to show at the cell. */
  reason?: string;
  /** Where it belongs: a cell of the table, or a key of `set` or `buffers`. */
  cell?: string;
  key?: string;
}

export interface Reading {
  name: string;
  /** The first rows of the table, and those that are at fault or changed. */
  sheet: { row: number; cells: string[] }[] | null;
  /** Of the workbook, if it is one. */
  sheets: string[];
  rows: Row[];
  /** If not, the rows are as the file has them, and what is typed there helps to read it. */
  isChecked: boolean;
  /** Pallets and repairers. */
  shared: Texts;
  questions: Pick<Question, 'text' | 'answers'>[];
  /** Files that nothing uses, and that the user has not left out. */
  unused: string[];
  fault: Fault | null;
  /** How the file was read. */
  sentence?: string;
  notices: string[];
  /** Null until the line has been understood. `figures` is also null while it has no buffers. */
  line: {
    diagram: string;
    details: string;
    figures: string | null;
    asked: Asked;
    places: number | null;
  } | null;
}

export interface RunState {
  status: string;
  progress: number;
  evaluations: number;
  hasAnswer: boolean;
  html: string;
  /** That of the study to download, and the command that repeats it. */
  fileName: string;
  command: string;
}

/** A line with its buffers: one of a run's, or one of the page's own. */
export type Side = { label: string } & ({ run: string; layout: 'today' | 'best' } | { draft: Draft });

export interface Film extends Trace {
  label: string;
  stations: {
    name: string;
    machines: number;
    isOrders: boolean;
    ways: { places: number | null; to: string | null }[];
  }[];
  hasUnits: boolean;
}

/** For each call, what it takes and what it gives. `html` has been rendered, and so escaped, by the server. */
export interface Calls {
  read: [Draft, Reading];
  refine: [Draft, { html: string }];
  improve: [Draft & { step: string }, { html: string }];
  study: [Draft, { fileName: string; command: string; text: string }];
  compare: [{ sides: Side[] }, { html: string }];
  film: [{ sides: Side[]; seed: number }, { films: Film[] }];
  start: [Draft, { run: string }];
  state: [{ run: string }, RunState];
  cancel: [{ run: string }, object];
  runs: [object, { runs: { run: string; label: string }[] }];
  examples: [object, { examples: { name: string; title: string; files: Upload[] }[] }];
}

/** What the user can mend comes back as an answer, and only the rest as a failed request. */
export type Answered<Call extends keyof Calls> = Calls[Call][1] | { error: string };
