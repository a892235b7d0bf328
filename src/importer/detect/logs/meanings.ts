import type { Meaning } from '../../../discovery/meanings.js';
import { showValue } from '../../../solver/checks.js';
import type { ReadOptions } from '../../mapping/reading.js';
import { isSameValue, meaningIn } from '../../mapping/wildcards.js';
import { type Answer, type Question, question, setting } from '../../values/questions.js';
import { squeeze, wordSet } from '../../values/squeeze.js';
import { parseLabel } from '../labels.js';
import { BESIDE_OFF, PACKML, STATES, WEAKLY_OFF, WHOLE_STATES } from '../vocabulary.js';
import { isRunning } from './state-column.js';

// What the states of a log mean.

const byWords = Object.entries(STATES).map(([meaning, list]) => [meaning as Meaning, wordSet(list)] as const);
const byWhole = Object.entries(WHOLE_STATES).map(
  ([meaning, list]) => [meaning as Meaning, wordSet(list)] as const,
);
const weaklyOff = wordSet(WEAKLY_OFF);
const besideOff = wordSet(BESIDE_OFF);

const EXPLAINED = {
  running: 'the machine works on parts',
  down: 'it stands for a reason of its own',
  starved: 'it has no part',
  blocked: 'it has no room for a part',
  setup: 'it is being changed over',
  off: 'it is not meant to work',
  ignore: 'that time is left out',
};

/** By its words, if they are clear. */
export function meaningOfWords(state: string): Meaning | undefined {
  const whole = byWhole.find(([, known]) => known.has(squeeze(state)));
  if (whole) return whole[0];
  if (isRunning(state)) return 'running';
  const { words } = parseLabel(state.toLowerCase());
  const isOff =
    words.some((word) => weaklyOff.has(word)) &&
    words.every((word) => weaklyOff.has(word) || besideOff.has(word) || /^\d+$/.test(word));
  if (isOff) return 'off';
  const phrases = [squeeze(state), ...words, ...words.slice(1).map((word, i) => words[i] + word)];
  return byWords.find(([, known]) => phrases.some((one) => known.has(one)))?.[0];
}

/** Numbers are PackML's if all are among them, and the one for Execute makes the parts. `busiest` is the state that does. */
export function meaningsOfStates(
  states: string[],
  busiest: string,
  options: ReadOptions,
): { name: string; meaning?: Meaning }[] {
  const isPackml =
    PACKML[Number(busiest)] === 'Execute' && states.every((state) => state === '' || PACKML[Number(state)]);
  return states.map((state) => {
    if (state === '') return { name: state, meaning: 'ignore' };
    const name = isPackml ? PACKML[Number(state)] : state;
    // A key that is the very name of one state says nothing of another, even if it has a * in it.
    const given = Object.entries(options.mapping.state ?? {}).filter(
      ([key]) => isSameValue(key, state) || !states.some((other) => isSameValue(key, other)),
    );
    const spelt = given.find(([key]) => isSameValue(key, state) || isSameValue(key, name))?.[1];
    const patterns = Object.fromEntries(given);
    return {
      name,
      meaning:
        spelt ??
        meaningIn(patterns, name) ??
        meaningIn(patterns, state) ??
        meaningOfWords(name) ??
        assumeOff(state, options),
    };
  });
}

/** Whatever is off or has a pause is most likely not meant to work. A break may as well be a breakage. */
function assumeOff(state: string, options: ReadOptions): Meaning | undefined {
  if (!parseLabel(state.toLowerCase()).words.some((word) => weaklyOff.has(word) && word !== 'break'))
    return undefined;
  const text = `the state ${showValue(state)} was read as time off, which lowers no station's rate`;
  const answers = (['down', 'off'] as const).map(
    (meaning): Answer => [setting('state', state, meaning), EXPLAINED[meaning]],
  );
  options.onAmbiguity?.(question('taken-as-off', text, answers));
  return 'off';
}

export function aboutState(value: string): Question {
  const answers = Object.entries(EXPLAINED).map(
    ([meaning, why]): Answer => [setting('state', value, meaning), why],
  );
  const text = `the state ${showValue(value)} has no known meaning; give it with --state`;
  return { ...question('unknown-state', text, answers, 'MEANING'), data: { value } };
}
