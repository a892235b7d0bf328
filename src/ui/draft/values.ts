import type { Link, Part, Station } from './draft.js';

/** Values that say the same thing, so that typing one takes the others away. */
const SAME_THING = [
  ['mean', 'rate'],
  ['cv', 'sd', 'scv'],
  ['scrap', 'yield'],
  ['share', 'products'],
  ['mix', 'sequence'],
];
const BY_SAMPLES = ['mean', 'rate', 'cv', 'sd', 'scv', 'distribution', 'low', 'mode', 'high'];
/** They say which parts take a link, and mean nothing where there is no choice. */
const OF_CHOICE = ['share', 'products'];

export function setValue(part: Part, key: string, text: string): void {
  const { values, guessed } = part as Station;
  const isNew = key === 'samples' && !values.samples;
  const same = isNew ? BY_SAMPLES : (SAME_THING.find((keys) => keys.includes(key)) ?? [key]);
  for (const other of text.trim() === '' ? [key] : same) {
    delete values[other];
    delete guessed?.[other];
  }
  if (text !== '') values[key] = text;
  if (text.trim() === '') return;
  // Of the three, any two give the third.
  if (key === 'availability' && values.mttr) delete values.mtbf;
  else if (/^mt/.test(key) && values.mtbf && values.mttr) delete values.availability;
  if (key === 'split') for (const link of (part as Station).links) dropChoice(link);
}

export function dropChoice(link: Link): Link {
  for (const key of OF_CHOICE) delete link.values[key];
  return link;
}
