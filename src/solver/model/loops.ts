import { checkFields, checkRange, checkWhole, refuse, showValue, within } from '../checks.js';
import { InputError } from '../errors.js';
import { LINE_LIMITS } from '../limits.js';
import { isName } from './feeds.js';
import type { Line, Loop } from './line.js';
import { END, findStation } from './links.js';
import { PRICE_KEYS, type Prices } from './resources.js';
import { closure, routeOf } from './route.js';
import { expandPallets, PALLETS } from './shorthands.js';
import { cycleThrough, isMerge, showRoute } from './structure.js';

export interface LoopInput extends Prices {
  name?: string;
  from: string;
  to: string;
  count: number;
  places?: number;
  transit?: number;
}

type Joined = Pick<Line, 'stations' | 'links' | 'outlets' | 'mix'>;

export function checkLoops(
  { loops: given = [], pallets }: { loops?: readonly LoopInput[]; pallets?: number },
  line: Joined,
): Loop[] {
  if (!Array.isArray(given) || given.length + Number(pallets !== undefined) > LINE_LIMITS.loops)
    refuse(
      'loops',
      `a list of at most ${LINE_LIMITS.loops}, such as [{ from: load, to: test, count: 14 }]`,
      given,
    );
  const loops = given.map((loop, index) =>
    within(`loop ${showValue(loop?.name ?? index + 1)}`, () => checkLoop(loop, loopName(loop, index), line), {
      path: ['loops', index],
    }),
  );
  if (pallets !== undefined) loops.push(expandPallets(pallets, line));
  const twin = loops.find(({ name }, index) => loops.findIndex((other) => other.name === name) < index);
  if (twin) throw new InputError(`two loops are named ${showValue(twin.name)}`);
  return loops;
}

export function loopName(loop: Partial<LoopInput> | undefined, index: number): string {
  return String(loop?.name ?? `loop ${index + 1}`);
}

function checkLoop(input: LoopInput, name: string, line: Joined): Loop {
  checkFields(
    'it',
    input,
    ['name', 'from', 'to', 'count', 'places', 'transit', ...PRICE_KEYS],
    '{ from: load, to: test, count: 14 }',
  );
  const stationIn = (field: 'from' | 'to'): number =>
    isName(input[field])
      ? findStation(line.stations, field, String(input[field]))
      : refuse(field, "a station's name", input[field]);
  const from = stationIn('from');
  const to = stationIn('to');
  if (from === END || line.stations[from].orders) refuse('from', 'a station that starts parts', input.from);
  const loop = {
    name,
    from,
    to,
    count: checkWhole('count', input.count, 1, LINE_LIMITS.pallets),
    places: input.places === undefined ? null : checkWhole('places', input.places, 1, LINE_LIMITS.pallets),
    transit: checkRange('transit', input.transit ?? 0, 0, LINE_LIMITS.largestTime),
    isConwip: false,
  };
  if (name === PALLETS && to === END)
    throw new InputError('a loop to the end needs another name, since that is the name of the field pallets');
  const cycle = cycleThrough(line, from);
  if (cycle)
    throw new InputError(
      `a part could pass its from twice, on the cycle ${showRoute(line, cycle)}; begin the loop before that`,
    );
  const exit = [...stationsOn(line, loop)].find(
    (position) => position !== to && carriedOn(line, position).includes(END),
  );
  if (to !== END && exit !== undefined)
    throw new InputError(
      `a part could miss its to, ${showValue(input.to)}, and leave the line at ${showValue(line.stations[exit].name)} with its carrier`,
    );
  if (loop.places !== null && (to === END || line.stations[to].orders))
    throw new InputError('places holds parts back at to, which must then be a station with machines');
  return loop;
}

/** The links by which a part's carriers can leave a station. */
export function carriedOn({ outlets, stations }: Joined, position: number): number[] {
  return outlets[position]
    .slice(0, stations[position].split === 'all' ? 1 : undefined)
    .map(({ link }) => link);
}

/** Where its carriers can be with a part. */
export function stationsOn(line: Joined, loop: Loop): Set<number> {
  return closure([loop.from], (position) => linksOn(line, loop, position).map((link) => line.links[link].to));
}

export function linksOn(line: Joined, { to }: Loop, position: number): number[] {
  return position === to ? [] : carriedOn(line, position).filter((link) => link !== END);
}

export function conwipLoopOf({ loops }: Line): Loop | undefined {
  return loops.find(({ isConwip }) => isConwip);
}

/** Where every part has one of its carriers. */
export function stationsCarrying(line: Joined, loop: Loop): Set<number> {
  const { inputs } = routeOf(line);
  const carrying = stationsOn(line, loop);
  const carries = (link: number): boolean =>
    carrying.has(line.links[link].from) && linksOn(line, loop, line.links[link].from).includes(link);
  for (let size = 0; size !== carrying.size; ) {
    size = carrying.size;
    for (const position of carrying) {
      const has = isMerge(line, position) ? inputs[position].every(carries) : inputs[position].some(carries);
      if (!has && position !== loop.from) carrying.delete(position);
    }
  }
  return carrying;
}
