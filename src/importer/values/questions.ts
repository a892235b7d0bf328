import { InputError } from '../../solver/errors.js';
import { someOf } from './lists.js';
import { shellWord } from './shell-word.js';

/** A flag with its value. Some take a key too. Words in capitals are for the user to fill in. */
export interface Setting {
  flag:
    | 'set'
    | 'vary'
    | 'covers'
    | 'range'
    | 'header'
    | 'as'
    | 'where'
    | 'map'
    | 'column'
    | 'rename'
    | 'stations'
    | 'combine'
    | 'state'
    | 'event'
    | 'silence';
  key: string;
  value: string;
}

export type Answer = [setting: Setting, meaning: string];

/** Something that a file leaves open, and that the user can settle with a flag. */
export interface Question {
  /** Questions of one code are alike but for their column or station. */
  code: string;
  data?: {
    column?: string;
    station?: string;
    /** The state, event or name that has no known meaning. */
    value?: string;
    field?: string;
    isEverywhere?: boolean;
    /** The stations that lack the field. */
    lacking?: { position: number; name: string }[];
  };
  text: string;
  /** Each way to settle it, with what that means. */
  answers?: Answer[];
  /** The user has heard it, and goes on all the same. */
  isOverruled?: boolean;
  /** What to add to the command. Words in capitals are for the user to fill in. */
  flags: string[];
}

/** More than this is a sign that the file was misread, and nobody answers them all. */
const MOST = { alike: 3, inAll: 6, values: 20, named: 12 };

/** What a study leaves open, so that one more try can settle it. */
export class OpenQuestions extends InputError {
  readonly questions: Question[];
  readonly flags: string[];

  constructor(place: string, all: readonly Question[]) {
    // While a column may still turn out to be the time, that no station has one is no further question.
    const mayGiveTime = all.some(({ answers }) =>
      answers?.some(([{ flag, value }]) => flag === 'map' && /^(mean|rate)$/.test(value)),
    );
    const open = all.filter(({ data }) => !(mayGiveTime && data?.field === 'mean' && data.isEverywhere));
    const questions = shorten(open);
    const lines = questions.flatMap(({ text, answers = [] }) => {
      const flags = answers.map(([answer]) => showSetting(answer));
      const width = Math.max(...flags.map((flag) => flag.length));
      return [text, ...answers.map(([, meaning], i) => `  ${flags[i].padEnd(width)}  ${meaning}`)];
    });
    const count = `${questions.length < open.length ? 'at least ' : ''}${questions.length}`;
    super(
      questions.length === 1
        ? `${place}: ${lines.join('\n')}`
        : `${place} leaves ${count} things open:\n  ${lines.join('\n  ')}`,
      'open-questions',
    );
    this.questions = questions;
    this.flags = questions.flatMap(({ flags }) => flags);
  }
}

function shorten(all: Question[]): Question[] {
  if (all.every(({ data }) => data?.value !== undefined)) return all.slice(0, MOST.values);
  const columns = all.filter(({ code }) => code === 'unclear-column');
  const others = columns.length > MOST.alike ? columns.slice(MOST.alike - 1) : [];
  const kept = all
    .filter((one) => !others.includes(one))
    .filter(
      ({ code }, i, some) =>
        code === 'missing' || some.slice(0, i).filter((one) => one.code === code).length < MOST.alike,
    );
  if (others.length > 0) kept.splice(kept.indexOf(columns[MOST.alike - 2]) + 1, 0, aboutAll(others));
  return kept.slice(0, MOST.inAll);
}

/** The command line names each of them, since to ignore them all is seldom right. */
function aboutAll(columns: Question[]): Question {
  const names = columns.map(({ answers = [] }) => {
    const settings = answers.map(([answer]) => answer);
    return `"${settings[0].key}" (${settings.map(({ value }) => value).join(', ')})`;
  });
  return {
    code: 'unclear-columns',
    text: `${names.length} more columns could change the answer: ${someOf(names, MOST.named)}. Say with --map what each is`,
    answers: [[setting('map', '*', 'ignore'), 'only if none of them has a bearing on the line']],
    flags: columns.slice(0, MOST.named).flatMap(({ flags }) => flags),
  };
}

export function setting(flag: Setting['flag'], key: string, value: string): Setting {
  return { flag, key, value };
}

/** `blank` stands in the command line for the value of the first answer, where the user must choose. */
export function question(code: string, text: string, answers: Answer[], blank?: string): Question {
  const [[first]] = answers;
  return { code, text, answers, flags: flagsOf({ ...first, value: blank ?? first.value }) };
}

export function flagsOf({ flag, key, value }: Setting): string[] {
  return [`--${flag}`, key === '' ? value : `${key}=${value}`];
}

function showSetting(answer: Setting): string {
  const [flag, value] = flagsOf(answer);
  return `${flag} ${shellWord(value)}`;
}

/** A question that reading went on without, as one line. */
export function asWarning({ text, answers = [] }: Question): string {
  return [text, ...answers.map(([answer, meaning]) => `${showSetting(answer)}: ${meaning}`)].join('. ');
}

export function warningsOf({ doubts = [] }: { doubts?: Question[] }): string[] {
  return doubts.map(asWarning);
}
