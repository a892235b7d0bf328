import { findBackLinks } from '../../solver/back-links.js';
import { sum } from '../../solver/numeric/sums.js';
import {
  countWhere,
  groupsOf,
  type Indexes,
  median,
  mostCommon,
  sortBy,
  tally,
  tallyLabels,
  valuesAt,
} from '../lists.js';
import { mergeRoutes } from '../steps.js';
import type { Visits } from './visits.js';

// The routes that the parts of a log take.

export interface Link {
  from: number;
  to: number;
  /** The visits that left by it, in the order of their ends. */
  visits: Indexes;
}

export interface Routes {
  /** The step of each visit. Steps are in the order of the line, and a station may have several. */
  step: Uint16Array;
  stationOf: number[];
  links: Link[];
  isSource: boolean[];
  /** Parts that end there are good. */
  isOutlet: boolean[];
  /** The share of visits whose scan seems lost. */
  lost: number;
}

const MOST_PARTS_FOLLOWED = 20_000;
const FIRST_OF_PRODUCT = 100;
/** A rarer link is a stray: a few parts are always carried elsewhere, or scanned wrongly. */
const STRAY = { count: 3, inShortLog: 2, share: 0.005 };
/** Parts that pass a station unseen, and take this share of the usual time over it, have lost a scan. Less will do if they keep their place. */
const LOST = { time: 0.8, timeInPlace: 0.55, mostShare: 0.25, rare: 0.1 };

/** `ranks` settles the order of stations that work in parallel. */
export function findRoutes(visits: Visits, ranks: number[], isNearEdge: (visit: number) => boolean): Routes {
  const { goesOn, end } = visits;
  const { step, stationOf } = findSteps(visits, ranks.length);
  const steps = stationOf.length;
  const totals = new Array<number>(steps).fill(0);
  const firsts = new Array<number>(steps).fill(0);
  const lasts = new Array<number>(steps).fill(0);
  const moves = new Map<number, number>();
  const moveOf = new Int32Array(step.length).map((_, visit) => {
    totals[step[visit]]++;
    if (!goesOn[visit - 1]) firsts[step[visit]]++;
    if (!goesOn[visit]) lasts[step[visit]]++;
    if (!goesOn[visit] || step[visit] === step[visit + 1]) return -1;
    const move = step[visit] * steps + step[visit + 1];
    if (!moves.has(move)) moves.set(move, moves.size);
    return moves.get(move) as number;
  });
  const taken = groupsOf(moveOf, moves.size);
  const all = [...moves]
    .map(([move, index]) => ({ from: Math.floor(move / steps), to: move % steps, visits: taken[index] }))
    .sort((a, b) => b.visits.length - a.visits.length);
  const isSource = totals.map((total, at) => firsts[at] > total / 2 && !isFedMostly(all, at, total));
  const mainOut = totals.map((_, at) => all.find(({ from }) => from === at));
  const mainIn = totals.map((_, at) => all.find(({ to }) => to === at));

  const lag = ({ visits: own }: Link): number =>
    median(valuesAt(own, (visit) => end[visit + 1] - end[visit]));
  // A part that really passes a station by overtakes the one that set out before it.
  const overtakes = (visit: number): boolean =>
    visit > 0 && end[step.lastIndexOf(step[visit + 1], visit)] > end[visit + 1];
  const keepsItsPlace = (skip: Link, usual: Link): boolean =>
    skip.visits.length < LOST.rare * usual.visits.length &&
    countWhere(skip.visits, overtakes) <= LOST.rare * skip.visits.length;
  const isLostScan = (skip: Link): boolean =>
    all.some((first) => {
      const second =
        first.from === skip.from && all.find(({ from, to }) => from === first.to && to === skip.to);
      return (
        second &&
        skip.visits.length < LOST.mostShare * Math.min(first.visits.length, second.visits.length) &&
        (visits.work !== undefined ||
          lag(skip) >=
            (keepsItsPlace(skip, first) ? LOST.timeInPlace : LOST.time) * (lag(first) + lag(second)))
      );
    });
  const skips: Link[] = [];
  const links = all.filter((link) => {
    const { from, to } = link;
    if (isSource[to]) return isCommon(link);
    if (link === mainIn[to] || (link === mainOut[from] && lasts[from] < totals[from] / 2)) return true;
    if (isLostScan(link)) return !skips.push(link);
    return isCommon(link);
  });
  function isCommon({ from, visits: own }: Link): boolean {
    const least = totals[from] > 10 * STRAY.count ? STRAY.count : STRAY.inShortLog;
    return countWhere(own, (visit) => !isNearEdge(visit)) >= Math.max(least, STRAY.share * totals[from]);
  }

  const isOutlet = totals.map((_, at) => !links.some(({ from }) => from === at));
  const order = orderOf(links, isSource, (at) => ranks[stationOf[at]] + Number(isOutlet[at]) * ranks.length);
  const placeOf = new Uint16Array(steps);
  for (const [place, at] of order.entries()) placeOf[at] = place;
  const inOrder = <T>(values: T[]): T[] => order.map((at) => values[at]);
  const placed = links
    .map(({ from, to, visits: own }) => ({ from: placeOf[from], to: placeOf[to], visits: sortBy(own, end) }))
    .sort((a, b) => a.from - b.from || a.to - b.to);
  // A last station may send a few parts back for repair.
  const ends = inOrder(totals).map(
    (total, at) =>
      !placed.some(({ from }) => from === at) ||
      (lasts[order[at]] > total / 2 &&
        total > sum(totals) / steps / 2 &&
        placed.every(({ from, visits: own }) => from !== at || own.length < total / 2)),
  );
  const inner = sum(totals.filter((_, at) => !isSource[at] && !isOutlet[at]));
  return {
    step: step.map((at) => placeOf[at]),
    stationOf: inOrder(stationOf),
    links: placed,
    isSource: inOrder(isSource),
    isOutlet: ends,
    lost: sum(skips.map(({ visits: own }) => own.length)) / inner || 0,
  };
}

/** In a short log that begins in mid-flow, many parts are first seen at a later station. */
function isFedMostly(links: Link[], at: number, total: number): boolean {
  return links.some(({ to, visits }) => to === at && visits.length >= total / 2);
}

/** A station that a product's usual route passes twice, or that products pass in different orders, is several steps. */
function findSteps(visits: Visits, stations: number): Pick<Routes, 'step' | 'stationOf'> {
  const { station, product, goesOn } = visits;
  const seen = new Map<number, string[]>();
  const stride = Math.ceil(goesOn.reduce((parts, goes) => parts + 1 - goes, 0) / MOST_PARTS_FOLLOWED);
  for (let first = 0, part = 0, last = 0; first < station.length; first = last + 1, part++) {
    last = goesOn.indexOf(0, first);
    // The parts are drawn from all of a long log, and each product has its own first few.
    if (part % stride > 0 && (seen.get(product[first])?.length ?? 0) >= FIRST_OF_PRODUCT) continue;
    const path = station.subarray(first, last + 1).filter((at, i, own) => at !== own[i - 1]);
    if (seen.get(product[first])?.push(path.join()) === undefined) seen.set(product[first], [path.join()]);
  }
  const common = [...seen].filter(
    ([, paths]) => paths.length >= Math.min(STRAY.count, station.length / stations / 4),
  );
  const { centres, paths } = mergeRoutes(
    common.map(([, own]) => mostCommon(tally(own))[0].split(',').map(Number)),
  );
  const stationOf = [...centres, ...[...tallyLabels(station).keys()].filter((at) => !centres.includes(at))];
  const firstStep = Array.from({ length: stations }, (_, at) => stationOf.indexOf(at));
  const step = station.map((at) => firstStep[at]);
  if (new Set(centres).size === centres.length) return { step, stationOf };

  const pathOf = new Map(common.map(([own], i) => [own, paths[i]]));
  for (let visit = 0, reached = -1; visit < step.length; visit++) {
    const path = pathOf.get(product[visit]) ?? [];
    const isHere = (at: number): boolean => centres[at] === station[visit];
    const ahead = path.findIndex((at, i) => i >= reached && isHere(at));
    reached = ahead < 0 ? path.findLastIndex(isHere) : ahead;
    step[visit] = path[reached] ?? step[visit];
    if (!goesOn[visit]) reached = -1;
  }
  return { step, stationOf };
}

/** Each step comes after all that feed it, but for links that lead back. `links` has the busiest first. */
function orderOf(links: Link[], isSource: boolean[], rankOf: (step: number) => number): number[] {
  const steps = [...isSource.keys()].sort((a, b) => rankOf(a) - rankOf(b));
  const back = findBackLinks(links, [...steps.filter((at) => isSource[at]), ...steps]);
  const onward = new Set(links.filter((_, index) => !back.has(index)));
  const order: number[] = [];
  while (steps.length > 0) {
    const fed = new Set([...onward].map(({ to }) => to));
    const next = steps.findIndex((at) => !fed.has(at));
    order.push(...steps.splice(next, 1));
    for (const link of onward) if (link.from === order.at(-1)) onward.delete(link);
  }
  return order;
}
