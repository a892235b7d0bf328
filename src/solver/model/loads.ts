import { mean, sum } from '../numeric/sums.js';
import type { Line } from './line.js';
import { type Mix, productFactors } from './mix.js';
import { perLine } from './per-line.js';
import { routeOf } from './route.js';
import { isMachine, type Machine, machineCount, type Station } from './station.js';
import type { Stop } from './stops.js';
import { isMerge } from './structure.js';
import { momentsOf } from './time.js';
import { trafficOf } from './traffic.js';

// What each station has to do for a good part of the line, on average.

/** One load on one of some like machines. */
export interface Load {
  /** Mean time: of all its passes, of its repairs, of its counted stops, and of the manual work and the set-ups before it. */
  work: number;
  repairs: number;
  counted: number;
  manual: number;
  setups: number;
  /** Only the set-ups that no order of the products avoids. */
  leastSetups: number;
  /** Work and repairs, for a product that takes the station's own mean. */
  busy: number;
  /** All of it. It leaves out set-ups that the order of the products may avoid, so the true mean is no lower. */
  mean: number;
  /** The same with the set-ups that are to be expected. */
  likelyMean: number;
  workScv: number;
  variance: number;
}

export interface StationLoad {
  /** Parts that it takes in for each good part of the line. */
  visits: number;
  machines: number;
  /** Parts that fit on its machines. */
  holds: number;
  /** One for each of the station's groups of like machines. */
  groups: Load[];
  /** Events of a simulation, for each good part. */
  events: number;
}

/** How the products reach a station: drawn independently, in their sequence, shuffled in a way that is not known, or perhaps sorted into lanes. */
type Order = 'drawn' | 'sequence' | 'shuffled' | 'sorted';

interface Products {
  /** Of the factor by which a load's product multiplies its time: at least, as expected, and its expected square. */
  least: number;
  likely: number;
  square: number;
  /** The share of loads that need a set-up: at least, and as expected. */
  leastChanges: number;
  likelyChanges: number;
}

const ONE_PRODUCT: Products = { least: 1, likely: 1, square: 1, leastChanges: 0, likelyChanges: 0 };

/** Time under repair for each unit of time worked. */
export function downRatio({ clock, every, length }: Stop): number {
  return clock === 'parts' ? 0 : momentsOf(length).mean / every;
}

export function idleDownRatio(stop: Stop): number {
  return stop.clock === 'elapsed' ? downRatio(stop) : 0;
}

export const loadsOf = perLine((line: Line): StationLoad[] => {
  const { stations, mix } = line;
  const { order, first, inputs, leadOf } = routeOf(line);
  const { visits, products: shares } = trafficOf(line);

  const products = stations.map(() => ONE_PRODUCT);
  const leaving: Order[] = [];
  function orderAt(position: number): Order {
    if (position === first) return mix?.sequence ? 'sequence' : 'drawn';
    const { from } = line.links[leadOf(position)] ?? {};
    const isPlain =
      inputs[position].length > 0 && !isMerge(line, position) && line.outlets[from].length === 1;
    if (isPlain) return leaving[from];
    return mix?.sequence && stations[from]?.split ? 'sorted' : 'shuffled';
  }
  for (const position of mix ? order : []) {
    const arriving = orderAt(position);
    if (visits[position] > 0)
      products[position] = productsAt(
        stations[position],
        mix as Mix,
        shares[position],
        arriving ?? 'shuffled',
      );
    leaving[position] = orderAfter(stations[position], arriving ?? 'shuffled');
  }

  const loads = stations.map((station, position) => ({
    visits: visits[position],
    machines: machineCount(station),
    holds: machineCount(station) * station.batch,
    groups: station.machines.map((machine) => loadOf(station, machine, products[position])),
    events: 0,
  }));
  const cycle = Math.max(
    ...loads.map(
      ({ visits, holds, groups }) => (visits * Math.min(...groups.map(({ mean }) => mean))) / holds,
    ),
  );
  return loads.map((load, position) => ({ ...load, events: eventsOf(stations[position], load, cycle) }));
});

function loadOf(
  { rework, setup, manual: byHand }: Station,
  { work: time, slowness, stops }: Machine,
  products: Products,
): Load {
  const pass = momentsOf(time);
  const passes = (pass.mean * slowness) / (1 - rework);
  const work = passes * products.likely;
  const workScv = ((1 + pass.scv * (1 - rework) + rework) * products.square) / products.likely ** 2 - 1;
  const ratio = sum(stops.map(downRatio));
  let counted = 0;
  let ofStops = 0;
  for (const stop of stops) {
    const { mean, scv } = momentsOf(stop.length);
    if (stop.clock === 'parts') counted += mean / stop.every;
    ofStops +=
      (mean ** 2 * (stop.clock === 'parts' ? scv : work * ((stop.timeBetween?.scv ?? 1) + scv))) / stop.every;
  }
  const busy = passes * (1 + ratio);
  const { mean: manual, scv: manualScv } = byHand ? momentsOf(byHand) : { mean: 0, scv: 0 };
  return {
    work,
    repairs: passes * products.least * ratio,
    counted,
    manual,
    setups: setup * products.likelyChanges,
    leastSetups: setup * products.leastChanges,
    busy,
    mean: busy * products.least + manual + counted + setup * products.leastChanges,
    likelyMean: busy * products.likely + manual + counted + setup * products.likelyChanges,
    workScv: Math.max(0, workScv),
    variance:
      Math.max(0, workScv) * (work * (1 + ratio)) ** 2 +
      ofStops +
      manualScv * manual ** 2 +
      setup ** 2 * products.likelyChanges * (1 - products.likelyChanges),
  };
}

function productsAt(station: Station, mix: Mix, shares: number[], order: Order): Products {
  const factors = [...productFactors(mix, station), 1];
  const expected = (power: number): number =>
    sum(shares.map((share, product) => share * factors[product] ** power));
  const likely = expected(1);
  const square = expected(2);
  const byChance = 1 - sum(shares.map((share) => share ** 2));
  if (order === 'drawn')
    return { least: likely, likely, square, leastChanges: byChance, likelyChanges: byChance };

  const { sequence } = mix;
  const inTurn = sequence && machineCount(station) === 1;
  // A load goes by its first part.
  const firsts = inTurn ? sequence.map((_, load) => sequence[(load * station.batch) % sequence.length]) : [];
  const changes = inTurn
    ? mean(firsts.map((product, load) => Number(product !== firsts.at(load - 1))))
    : byChance;
  if (inTurn && order === 'sequence') {
    const exact = mean(firsts.map((product) => factors[product]));
    return { least: exact, likely: exact, square: exact ** 2, leastChanges: changes, likelyChanges: changes };
  }
  // A load may always be led by the quickest product, and a machine with long counted stops may always get the slowest.
  const counts = station.machines.some(({ stops }) => stops.some(({ clock }) => clock === 'parts'));
  const maySort = order === 'sorted' || station.batch > 1 || (station.machines.length > 1 && counts);
  return {
    least: maySort ? Math.min(...factors.filter((_, product) => shares[product] > 0)) : likely,
    likely,
    square,
    leastChanges: 0,
    likelyChanges: changes,
  };
}

/** Parts overtake one another on parallel machines. That keeps drawn products independent, unless it goes by product. */
function orderAfter(station: Station, order: Order): Order {
  const parallel = machineCount(station) > 1;
  if (order === 'drawn')
    return parallel && (station.byProduct.length > 0 || station.setup > 0) ? 'shuffled' : order;
  return order === 'sequence' && (parallel || station.scrap > 0) ? 'shuffled' : order;
}

/** Arrivals, orders and elapsed clocks go on whatever the line does, so they count by the `cycle` of its slowest station. */
function eventsOf(station: Station, { visits, groups }: StationLoad, cycle: number): number {
  const { machines, needs } = station;
  if (!isMachine(station)) return cycle / groups[0].work;
  const failures = machines.map(({ stops, count }, group) =>
    sum(
      stops.map(({ clock, every }) =>
        clock === 'parts'
          ? 0
          : (clock === 'elapsed' ? count * cycle : Math.min(count * cycle, visits * groups[group].work)) /
            every,
      ),
    ),
  );
  return visits * (needs === null ? 1 : 2) + sum(failures);
}
