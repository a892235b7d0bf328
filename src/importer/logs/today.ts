import type { LoggedLink } from '../../discovery/record.js';
import { showValue } from '../../solver/checks.js';
import { bufferedLinks, type Placed } from '../apply/entry.js';
import type { ReadOptions } from '../mapping/reading.js';
import { someOf } from '../values/lists.js';
import { type Answer, type Question, question, setting } from '../values/questions.js';
import type { Size } from '../values/size.js';

// Today's buffers, as far as a log shows them.

export interface OpenBuffer extends Pick<LoggedLink, 'least'> {
  name: string;
  /** For `--set`. */
  key: string;
  bufferIndex: number;
  /** Few parts take it, as to and from a repair. */
  isSideRoad: boolean;
}

/** Of the busiest link's parts. */
const SIDE_ROAD = 0.25;

/** For each link of the line, what the log has of it. */
export function loggedLinks(stations: Placed[], links: LoggedLink[]): (LoggedLink | undefined)[] {
  return bufferedLinks(stations).map(({ position, link }) => {
    const from = stations[position].entry.name;
    const to = link?.to ?? stations[position + 1].entry.name;
    return links.find((one) => one.from === from && one.to === to);
  });
}

/** The buffers that were never full, and that the user has not given. `sizes` are those that `set` gives, by their links. */
export function openBuffers(stations: Placed[], links: LoggedLink[], sizes: Map<number, Size>): OpenBuffer[] {
  const logged = loggedLinks(stations, links);
  return bufferedLinks(stations).flatMap(({ position, link }, bufferIndex) => {
    const seen = logged[bufferIndex];
    if (!seen || (sizes.get(bufferIndex) ?? link?.buffer ?? stations[position].entry.buffer) !== undefined)
      return [];
    const isSideRoad = links.some(({ parts }) => seen.parts < SIDE_ROAD * parts);
    const key = `${seen.from}${link ? `.${seen.to}` : ''}.buffer`;
    const name = `${showValue(seen.from)} → ${showValue(seen.to)}`;
    return { name, key, bufferIndex, least: seen.least, isSideRoad };
  });
}

export function askForBuffers(open: OpenBuffer[]): Question {
  const bounds = open.map(({ name, least }) => `${name} has at least ${least}`);
  return {
    code: 'missing',
    data: { field: 'buffers' },
    text: `buffers is missing where the log never shows one full, which gives only a lower bound: ${someOf(bounds)}`,
    answers: open
      .slice(0, 8)
      .map(({ key, least }): Answer => [setting('set', key, 'COUNT'), `its places, ${least} or more`]),
    flags: open.flatMap(({ key }) => ['--set', `${key}=COUNT`]),
  };
}

/** On a side road the bound stands in for the size, under a warning. Returns the buffers that stay open. */
export function settleSideRoads(
  open: OpenBuffer[],
  sizes: Map<number, Size>,
  options: ReadOptions,
): OpenBuffer[] {
  if (!open.every(({ isSideRoad }) => isSideRoad)) return open;
  for (const { name, key, bufferIndex, least } of open) {
    // A return link needs a place, or its loop can deadlock.
    const size = Math.max(1, least);
    sizes.set(bufferIndex, size);
    const text = `the buffer ${name}, which few parts take, was never seen full; it was given ${size}, which is only a lower bound`;
    options.onAmbiguity?.(question('never-full', text, [[setting('set', key, 'COUNT'), 'its places']]));
  }
  return [];
}
