import type { Link, Part, Station } from './draft.js';

/** Values that say the same thing, so that typing one takes the others away. */
const SAME_THING = [
  ['mean', 'rate'],
  ['cv', 'sd', 'scv'],
  ['scrap', 'yield'],
  ['share', 'products'],
  ['mix', 'sequence'],
];
const BREAKDOWNS = ['mtbf', 'mttr', 'availability'];
const BY_SAMPLES = ['mean', 'rate', 'cv', 'sd', 'scv', 'distribution', 'low', 'mode', 'high'];
/** They say which parts take a link, and mean nothing where there is no choice. */
const OF_CHOICE = ['share', 'products'];

export function setValue(part: Part, key: string, text: string): void {
  const { values, guessed } = part as Station;
  const isNew = key === 'samples' && !values.samples;
  const same = isNew ? BY_SAMPLES : sameAs(key);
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

/** Brings back a value as `earlier` had it, with those that typing it may have displaced, and no other. */
export function restoreValue(part: Part, key: string, earlier: Pick<Station, 'values' | 'guessed'>): void {
  const station = part as Station;
  const ofBreakdowns = BREAKDOWNS.includes(key) ? BREAKDOWNS : [];
  const displaced = key === 'samples' ? BY_SAMPLES : [...sameAs(key), ...ofBreakdowns];
  delete part.values[key];
  for (const other of [key, ...displaced]) {
    if (other in part.values || !(other in earlier.values)) continue;
    part.values[other] = earlier.values[other];
    if (earlier.guessed?.[other]) station.guessed = { ...station.guessed, [other]: earlier.guessed[other] };
  }
}

function sameAs(key: string): string[] {
  return SAME_THING.find((keys) => keys.includes(key)) ?? [key];
}

export function dropChoice(link: Link): Link {
  for (const key of OF_CHOICE) delete link.values[key];
  return link;
}
