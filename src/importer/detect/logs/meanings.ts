import type { Meaning } from '../../../discovery/meanings.js';
import { showValue } from '../../../solver/checks.js';
import type { Mapping } from '../../mapping/mapping.js';
import { type ReadOptions, stopAtAll } from '../../mapping/reading.js';
import { isSameValue, meaningIn } from '../../mapping/wildcards.js';
import { type Answer, type Question, question, setting } from '../../values/questions.js';
import { squeeze, wordSet } from '../../values/squeeze.js';
import { parseLabel } from '../labels.js';
import { BESIDE_OFF, NO_STOPS, PACKML, STATES, WEAKLY_OFF, WHOLE_STATES } from '../vocabulary.js';
import { announce, type Proposal } from './proposal.js';
import { isRunning } from './state-column.js';

// What the states and the events of a log mean.

const byWords = Object.entries(STATES).map(([meaning, list]) => [meaning as Meaning, wordSet(list)] as const);
const byWhole = Object.entries(WHOLE_STATES).map(
  ([meaning, list]) => [meaning as Meaning, wordSet(list)] as const,
);
const noStops = wordSet(NO_STOPS);
const weaklyOff = wordSet(WEAKLY_OFF);
const besideOff = wordSet(BESIDE_OFF);

const EXPLAINED: Record<'state' | 'event', Record<string, string>> = {
  state: {
    running: 'the machine works on parts',
    down: 'it stands for a reason of its own',
    starved: 'it has no part',
    blocked: 'it has no room for a part',
    setup: 'it is being changed over',
    off: 'it is not meant to work',
    ignore: 'that time is left out',
  },
  event: {
    start: 'work on the part begins',
    end: 'that work is done',
    pause: 'it is interrupted',
    resume: 'it goes on',
    abort: 'it is given up, and the visit is left out',
    ignore: 'those rows are left out',
  },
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

/** In a log of down time, a cause is no stop if it is wholly the name of a wait or of time off, or has two such words. */
export function meaningOfCause(cause: string, { state }: Mapping): Meaning {
  const words = parseLabel(cause.toLowerCase()).words.filter((word) => noStops.has(word));
  const name = noStops.has(squeeze(cause)) ? cause : words.length > 1 && words[0];
  const meaning = meaningIn(state, cause) ?? (name ? meaningOfWords(name) : 'down');
  return meaning === 'setup' ? 'down' : (meaning ?? 'down');
}

/** Numbers are PackML's if all are among them, and the one for Execute makes the parts. `busiest` is the state that does. */
export function namesOfStates(states: string[], busiest: string): string[] {
  const isPackml =
    PACKML[Number(busiest)] === 'Execute' && states.every((state) => state === '' || PACKML[Number(state)]);
  return states.map((state) => (isPackml && state !== '' ? PACKML[Number(state)] : state));
}

/** `state` is one of the `states` as the log writes them, and `name` is what it stands for. */
export function meaningOfState(
  state: string,
  name: string,
  states: string[],
  options: ReadOptions,
): Meaning | undefined {
  // A key that is the very name of one state says nothing of another, even if it has a * in it.
  const given = Object.entries(options.mapping.state ?? {}).filter(
    ([key]) => isSameValue(key, state) || !states.some((other) => isSameValue(key, other)),
  );
  const spelt = given.find(([key]) => isSameValue(key, state) || isSameValue(key, name))?.[1];
  const patterns = Object.fromEntries(given);
  const known = spelt ?? meaningIn(patterns, name) ?? meaningIn(patterns, state) ?? meaningOfWords(name);
  // Whatever is off or has a pause is most likely not meant to work. A break may as well be a breakage.
  const { words } = parseLabel(state.toLowerCase());
  if (known || !words.some((word) => weaklyOff.has(word) && word !== 'break')) return known;
  const text = `the state ${showValue(state)} was read as time off, which lowers no station's rate`;
  options.onAmbiguity?.(question('taken-as-off', text, answersOn('state', state, ['down', 'off'])));
  return 'off';
}

function answersOn(key: 'state' | 'event', value: string, meanings = Object.keys(EXPLAINED[key])): Answer[] {
  return meanings.map((meaning) => [setting(key, value, meaning), EXPLAINED[key][meaning]]);
}

/** The meaning of each value, of which the first is the blank. One may come first in a late row, so this follows the reading. */
export function settleMeanings<Sense extends string>(
  log: Proposal,
  key: 'state' | 'event',
  values: string[],
  senseOf: (value: string, label: number) => Sense | undefined,
  options: ReadOptions,
): (Sense | 'ignore')[] {
  const senses = values.map((value, label) => (label === 0 ? 'ignore' : senseOf(value, label)));
  const known = values.flatMap((value, label) =>
    label > 0 && senses[label] ? [[value, senses[label]]] : [],
  );
  announce(log, { as: key === 'state' ? 'states' : 'parts', [key]: Object.fromEntries(known) }, options);
  function about(value: string): Question {
    const text = `the ${key} ${showValue(value)} has no known meaning; give it with --${key}`;
    return { ...question(`unknown-${key}`, text, answersOn(key, value), 'MEANING'), data: { value } };
  }
  stopAtAll(options, values.filter((_, label) => !senses[label]).map(about));
  return senses as Sense[];
}
