import { InputError } from '../solver/errors.js';

/** Something that a file leaves open, and that the user can settle with a flag. */
export interface Question {
  text: string;
  /** Each way to settle it, with what that means. */
  answers?: [flag: string, meaning: string][];
  /** What to add to the command. Words in capitals are for the user to fill in. */
  flags: string[];
}

/** All that a study leaves open, so that one more try can settle it. */
export class OpenQuestions extends InputError {
  readonly flags: string[];

  constructor(place: string, all: readonly Question[]) {
    // While a column may still turn out to be the time, that no station has one is no further question.
    const mayGiveTime = all.some(({ answers }) =>
      answers?.some(([flag]) => /^--map .*=(mean|rate)'?$/.test(flag)),
    );
    const questions = all.filter(({ text }) => !(mayGiveTime && text.startsWith('mean is missing at every')));
    const lines = questions.flatMap(({ text, answers = [] }) => {
      const width = Math.max(...answers.map(([flag]) => flag.length));
      return [text, ...answers.map(([flag, meaning]) => `  ${flag.padEnd(width)}  ${meaning}`)];
    });
    super(
      questions.length === 1
        ? `${place}: ${lines.join('\n')}`
        : `${place} leaves ${questions.length} things open:\n  ${lines.join('\n  ')}`,
    );
    this.flags = questions.flatMap(({ flags }) => flags);
  }
}

/** A word as a POSIX shell would take it back. */
export function shellWord(word: string): string {
  return /^[\w@%+:,./-][\w@%+=:,./-]*$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

export function flagText(flag: string, key: string, value: string): string {
  return `${flag} ${shellWord(`${key}=${value}`)}`;
}
