import type { Listeners } from '../importer/mapping/reading.js';
import { type Notice, wordsOf } from '../importer/values/notices.js';
import { asWarning, OpenQuestions, type Question } from '../importer/values/questions.js';
import { within } from '../solver/checks.js';
import { InputError } from '../solver/errors.js';
import type { Study } from './types.js';

/** Runs `read`, and gathers what it tells of the file at `place`. Throws all the questions that it leaves open. */
export async function listenTo<T extends object>(
  place: string,
  read: (listeners: Listeners) => Promise<T>,
  onNotice?: (message: string) => void,
  /** The error as one that no answer to a question would mend, if it is that. */
  blame?: (error: InputError) => InputError | null,
): Promise<T & Required<Pick<Study, 'notices' | 'noted' | 'doubts'>>> {
  const notices = new Map<string, Notice>();
  const doubts = new Map<string, Question>();
  const questions = new Map<string, Question>();
  const listeners: Listeners = {
    onQuestion: (question) => void questions.set(question.text, question),
    onAmbiguity: (doubt) => void doubts.set(asWarning(doubt), doubt),
    onNotice(notice) {
      const words = wordsOf(notice);
      if (!notices.has(words)) onNotice?.(`${place}: ${words}`);
      notices.set(words, notice);
    },
  };
  const result = await within(place, () => read(listeners)).catch((error) => {
    const blamed = error instanceof InputError && blame?.(error);
    // Otherwise an open question is the likely cause of whatever else then goes wrong.
    if (blamed || questions.size === 0 || !(error instanceof InputError)) throw blamed || error;
  });
  if (!result || questions.size > 0) throw new OpenQuestions(place, [...questions.values()]);
  for (const warning of doubts.keys()) onNotice?.(`${place}: ${warning}`);
  return {
    ...result,
    notices: [...notices.keys()],
    noted: [...notices.values()],
    doubts: [...doubts.values()],
  };
}
