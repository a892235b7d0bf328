import { InputError } from '../solver/errors.js';
import { shellWord } from './shell-word.js';

/** A value for one of the flags that take a key. Words in capitals are for the user to fill in. */
export interface Setting {
  flag: 'map' | 'set' | 'vary';
  key: string;
  value: string;
}

/** Something that a file leaves open, and that the user can settle with a flag. */
export interface Question {
  text: string;
  /** Each way to settle it, with what that means. */
  answers?: [setting: Setting, meaning: string][];
  /** What to add to the command. Words in capitals are for the user to fill in. */
  flags: string[];
}

/** All that a study leaves open, so that one more try can settle it. */
export class OpenQuestions extends InputError {
  readonly questions: Question[];
  readonly flags: string[];

  constructor(place: string, all: readonly Question[]) {
    // While a column may still turn out to be the time, that no station has one is no further question.
    const mayGiveTime = all.some(({ answers }) =>
      answers?.some(([{ flag, value }]) => flag === 'map' && /^(mean|rate)$/.test(value)),
    );
    const questions = all.filter(({ text }) => !(mayGiveTime && text.startsWith('mean is missing at every')));
    const lines = questions.flatMap(({ text, answers = [] }) => {
      const flags = answers.map(([{ flag, key, value }]) => `--${flag} ${shellWord(`${key}=${value}`)}`);
      const width = Math.max(...flags.map((flag) => flag.length));
      return [text, ...answers.map(([, meaning], i) => `  ${flags[i].padEnd(width)}  ${meaning}`)];
    });
    super(
      questions.length === 1
        ? `${place}: ${lines.join('\n')}`
        : `${place} leaves ${questions.length} things open:\n  ${lines.join('\n  ')}`,
    );
    this.questions = questions;
    this.flags = questions.flatMap(({ flags }) => flags);
  }
}

export function setting(flag: Setting['flag'], key: string, value: string): Setting {
  return { flag, key, value };
}
