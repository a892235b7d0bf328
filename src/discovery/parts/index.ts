import { withoutUndefined } from '../../solver/checks.js';
import { sum } from '../../solver/numeric/sums.js';
import type { Timekeeping } from '../calendar.js';
import {
  concatTyped,
  countUpTo,
  countWhere,
  filterTyped,
  median,
  type TimeSpan,
  valuesAt,
} from '../lists.js';
import { lineStopsOf, outputOf } from '../output.js';
import {
  FEWEST_PARTS,
  type Finding,
  type FoundStation,
  type Known,
  type Logged,
  type LoggedStation,
  withShifts,
} from '../record.js';
import { nameSteps } from '../steps.js';
import { longestCycle } from '../times.js';
import { findTogether } from '../together.js';
import { findBuffers, findTransit } from './buffers.js';
import { allowForDirt, CLEAN, type Dirt } from './dirt.js';
import { indexEventLog } from './event-log.js';
import { type Exits, exitsOf } from './exits.js';
import { mixOf } from './mix.js';
import { withPauses } from './pauses.js';
import { type ObservedLink, type ProcessGraph, partsAtOnce, processGraphOf } from './process-graph.js';
import { findRoutes, type Routes } from './routes.js';
import { endsFromStarts, startsFromEnds } from './scans.js';
import { describeStepTimes, type StepTimes, timesAt } from './step-times.js';
import type { Visits } from './visits.js';
import { findWaits, type Waits } from './waits.js';
import { workOf } from './work.js';

export interface PartsLog extends Omit<Timekeeping, 'isDated'> {
  visits: Visits;
  /** By their numbers in the visits. Where the parts do not show the order of the stations, it is this one. */
  stations: string[];
  products: string[];
  /** The order of stations that work in parallel. */
  ranks: number[];
  known?: (Known | undefined)[];
}

export interface PartsFinding extends Finding {
  graph: ProcessGraph;
  isShort: boolean;
  dirt: Dirt;
  /** For each step. */
  details: (Exits & Pick<Waits, 'forMaterial'> & { cycles: number; censored: number; loading: number })[];
}

/** The line that made a log of parts. With `asSeries`, the routes of its parts are not followed. */
export function findLineOfParts(log: PartsLog, asSeries: boolean): PartsFinding {
  const { stations: stationNames, products, known } = log;
  const visits = asSeries ? { ...log.visits, goesOn: new Uint8Array(log.visits.goesOn.length) } : log.visits;
  const isShort = visits.work !== undefined || visits.end.length < FEWEST_PARTS * stationNames.length;
  const timekeeping = { ...log, isDated: visits.isDated };
  const eventLog = indexEventLog(
    visits,
    stationNames.map((_, at) => known?.[at]?.hours ?? null),
    isShort,
    timekeeping,
  );
  const graph = processGraphOf(
    eventLog,
    asSeries ? series(visits, [...stationNames.keys()]) : findRoutes(visits, log.ranks, eventLog.isNearEdge),
  );
  const { steps, stationOf, timestamps } = graph;
  const labels = nameSteps(stationOf.map((at) => stationNames[at]));
  const names = labels.map(({ name }) => name);
  const dirt = isShort ? CLEAN : allowForDirt(graph, timekeeping);
  const showsWaits = !isShort && !dirt.rounding?.hidesWaits;

  if (timestamps === 'start') endsFromStarts(graph);
  const isClean = timestamps === 'end' ? startsFromEnds(graph) : null;
  if (showsWaits && timestamps === 'both') for (const link of graph.links) findTransit(graph, link);
  if (!isShort && timestamps !== 'end') for (const step of steps.toReversed()) findBuffers(graph, step);
  if (isShort) for (const link of graph.links) link.size = undefined;
  if (dirt.rounding?.hidesWaits) graph.links.forEach(forgetSizeAndTransit);

  const fields: Finding['fields'] = {};
  const found = steps.map((step, at) => {
    const mayWait = !showsWaits || timestamps !== 'both' || known?.[stationOf[at]]?.mayWait;
    const waits: Waits = mayWait
      ? { before: new Float64Array(step.byStart.length) }
      : findWaits(graph, at, dirt.lost);
    fields.pallets ??= waits.pallets;
    return { waits, ...timesAt(graph, at, waits, isClean, dirt) };
  });
  // What loading takes was counted as the station's time, and is no transit.
  for (const link of graph.links)
    link.transit = Math.max(0, link.transit - median(found[link.to].waits.before));

  const exits = steps.map((_, at) =>
    asSeries
      ? {
          fields: {},
          prioritised: [],
          finished: at === steps.length - 1 ? steps[at].byEnd : new Int32Array(),
        }
      : exitsOf(graph, at, names, products, isShort, dirt.lost.atOutlets),
  );
  const stations = steps.map(
    (step, at): FoundStation => ({
      ...labels[at],
      ...withPauses(graph, step, found[at], (times) =>
        workOf(graph, step, found[at].own, times, isShort ? null : products, dirt.blur),
      ),
      ...exits[at].fields,
    }),
  );
  const shared = labels.flatMap(({ needs }, at) => (needs ? [[needs, { count: steps[at].machines }]] : []));
  const hasMix = stations.some(({ byProduct, feeds }) => byProduct || feeds?.some((link) => link.products));
  const started = hasMix ? Array.from(steps[0].byStart, (visit) => products[graph.product[visit]]) : [];
  Object.assign(
    fields,
    shared.length > 0 && { resources: Object.fromEntries(shared) },
    hasMix && mixOf(started.filter(Boolean)),
    withShifts(
      stations,
      stationOf.map((at) => graph.calendar.shifts[at]),
    ),
  );
  return {
    stations,
    fields: withoutUndefined(fields),
    stops: lineStopsOf(graph.calendar, stationOf[steps.length - 1], spanOf(graph)),
    graph,
    isShort,
    dirt,
    calendar: graph.calendar,
    logged: isShort
      ? null
      : recordOf(
          graph,
          stations,
          found,
          exits,
          stationOf.map((at) => known?.[at]),
          dirt,
        ),
    details: found.map(({ waits, own }, at) => ({
      ...exits[at],
      forMaterial: waits.forMaterial,
      cycles: own.length,
      censored: countWhere(own, (visit) => graph.isCensored[visit] === 1),
      loading: median(waits.before),
    })),
  };
}

/** The coarse clock gives a level to within a part or two, so even the lower bound is eased. */
function forgetSizeAndTransit(link: ObservedLink): void {
  link.size = undefined;
  link.transit = 0;
  link.least = Math.max(0, link.least - 1);
}

function spanOf({ steps }: ProcessGraph): TimeSpan {
  const { ends } = steps[steps.length - 1];
  return [ends[0], ends[ends.length - 1]];
}

function series({ station }: Visits, ranks: number[]): Routes {
  return {
    step: station,
    stationOf: ranks,
    links: [],
    lost: 0,
    isSource: ranks.map((at) => at === 0),
    isOutlet: ranks.map((at) => at === ranks.length - 1),
  };
}

function recordOf(
  graph: ProcessGraph,
  stations: FoundStation[],
  found: StepTimes[],
  exits: Exits[],
  known: (Known | undefined)[],
  { lost, rounding, shortestStall }: Dirt,
): Logged {
  const { steps, start, end, left } = graph;
  const named = [...steps.keys()].filter((at) => known[at]?.isOutlet);
  const outlets = named.length > 0 ? named : [...steps.keys()].filter((at) => exits[at].finished.length > 0);
  const finished = outlets.map((at) =>
    exits[at].finished.length > 0 ? exits[at].finished : steps[at].byEnd,
  );
  const instants = concatTyped(finished.map((own) => valuesAt(own, (visit) => end[visit]))).sort();
  const last = outlets[outlets.length - 1];
  // A scanner that logs the parts which it cannot name has lost none of them.
  const unseen = outlets.some((at) => graph.unnamedAt?.has(graph.stationOf[at])) ? 0 : lost.atOutlets;
  const output = outputOf(
    instants,
    (time) => countUpTo(instants, time) / (1 - unseen),
    graph.calendar,
    graph.stationOf[last],
    { isDated: graph.isDated, hours: known[last]?.hours },
  );
  const logged = steps.map((step, at): LoggedStation => {
    const { name, scrap, rework } = stations[at];
    const time = partsAtOnce(step) * step.clock.between(step.starts[0], step.ends[step.ends.length - 1]);
    const blocked = sum(valuesAt(step.byEnd, (visit) => step.clock.between(end[visit], left[visit]))) / time;
    const isObserved =
      graph.timestamps === 'both' &&
      graph.lost === 0 &&
      !rounding &&
      step.outputs.length > 0 &&
      step.outputs.every(({ size, transit }) => size !== undefined && transit === 0) &&
      !step.byEnd.some((visit) => graph.isCensored[visit]);
    return withoutUndefined({
      name,
      ...describeStepTimes(graph, found[at], rounding),
      shares: isObserved ? { blocked } : {},
      visits: step.byEnd.length,
      ...(step.outputs.length > 0 && { scrap: scrap ?? 0 }),
      rework,
    });
  });
  const stopping = found.map(({ own, times }, at) => {
    const cap = longestCycle(times);
    const onsets = Array.from(
      filterTyped(own, (_, i) => times[i] > cap),
      (visit) => start[visit],
    );
    return { name: stations[at].name, onsets };
  });
  return {
    kind: 'parts',
    ...output,
    shortestStop: shortestStall,
    outlets: outlets.map((at) => stations[at].name),
    stations: logged,
    links: graph.links.map(({ from, to, visits, size, least }) =>
      withoutUndefined({
        from: stations[from].name,
        to: stations[to].name,
        parts: visits.length,
        size,
        least,
      }),
    ),
    together: findTogether(stopping, median(logged.map(({ mean }) => mean)), output.open),
  };
}
