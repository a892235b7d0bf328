// A line as the baselines take it: names resolved, defaults filled in, and nothing that they would have to ignore.
import { samplerOf } from './times.js';

const TIME_FIELDS = ['distribution', 'scv', 'low', 'mode', 'high'];
const FIELDS = {
  line: [
    'stations',
    'buffers',
    'pallets',
    'repairers',
    'products',
    'sequence',
    'loops',
    'resources',
    'shifts',
  ],
  station: [
    ...TIME_FIELDS,
    ...['name', 'mean', 'machines', 'feeds', 'batch', 'arrivals', 'transit', 'rework', 'scrap'],
    ...['byProduct', 'setup', 'stops', 'mtbf', 'mttr'],
    ...['split', 'takes', 'lot', 'needs', 'manual', 'shift', 'orders'],
  ],
  link: ['to', 'share', 'products', 'priority', 'transit', 'lot'],
  machine: ['mean'],
  stop: [...TIME_FIELDS, 'name', 'mtbf', 'everyParts', 'mttr'],
};
/** In the order of `Split` in line.h. */
const SPLITS = [undefined, 'first', 'turn', 'alternate', 'all'];

function refuseOtherFields(kind, given) {
  const other = Object.keys(given).find((field) => !FIELDS[kind].includes(field));
  if (other) throw new Error(`the baselines do not model a ${kind}'s ${other}`);
}

function stopOf(stop) {
  refuseOtherFields('stop', stop);
  const { mtbf = 0, everyParts = 0, mttr } = stop;
  return { mtbf, everyParts, length: samplerOf({ scv: everyParts ? 0 : 1, ...stop, mean: mttr }) };
}

function indexOf(name, names) {
  if (name !== undefined && !names.includes(name)) throw new Error(`nothing is named ${name}`);
  return names.indexOf(name);
}

/** Takes its buffers from the front of `buffers`. */
function linksOf(station, position, names, buffers) {
  const following = position + 1 < names.stations.length ? position + 1 : -1;
  return [station.feeds ?? {}].flat().map((entry) => {
    const link = typeof entry === 'string' ? { to: entry } : entry;
    refuseOtherFields('link', link);
    const to = link.to === 'end' ? -1 : link.to ? indexOf(link.to, names.stations) : following;
    return {
      to,
      buffer: to < 0 ? 0 : buffers.shift(),
      lot: link.lot ?? station.lot ?? 1,
      priority: link.priority ? 1 : 0,
      transit: link.transit ?? station.transit ?? 0,
      share: link.share ?? 0,
      products: (link.products ?? []).map((name) => indexOf(name, names.products) + 1),
    };
  });
}

function stationOf(station, position, names, buffers) {
  refuseOtherFields('station', station);
  const { mean, machines = 1, stops = [], mtbf, mttr, byProduct = {}, manual } = station;
  const each = Array.isArray(machines) ? machines : new Array(machines).fill({});
  for (const machine of each) refuseOtherFields('machine', machine);
  const factorOf = (ownMean) => (ownMean === undefined ? 1 : ownMean / mean);
  return {
    split: indexOf(station.split, SPLITS),
    batch: station.batch ?? 1,
    resource: indexOf(station.needs, names.resources),
    shift: indexOf(station.shift, names.shifts),
    arrivals: station.arrivals ? 1 : 0,
    orders: station.orders ? 1 : 0,
    takesAny: station.takes === 'any' ? 1 : 0,
    rework: station.rework ?? 0,
    scrap: station.scrap ?? 0,
    setup: station.setup ?? 0,
    time: samplerOf(station),
    manual: manual ? [samplerOf(typeof manual === 'number' ? { mean: manual, scv: 0 } : manual)] : [],
    machineFactors: each.map((machine) => factorOf(machine.mean)),
    productFactors: [1, ...names.products.map((name) => factorOf(byProduct[name]))],
    stops: [...stops, ...(mtbf ? [{ mtbf, mttr }] : [])].map(stopOf),
    links: linksOf(station, position, names, buffers),
  };
}

/**
 * Products count from 1, and a line without any has one. Product 0 is a part of another branch, which has no pallet.
 * No pallets, repairers or places means no limit, and -1 is no resource or shift.
 */
export function modelOf(line) {
  refuseOtherFields('line', line);
  const { pallets = 0, repairers = 0, products, sequence = products ? [] : ['only'] } = line;
  const { loops = [], resources = {}, shifts = {} } = line;
  const names = {
    products: [...new Set([...Object.keys(products ?? {}), ...sequence])],
    stations: line.stations.map(({ name = null }) => name),
    resources: Object.keys(resources),
    shifts: Object.keys(shifts),
  };
  const buffers = [...line.buffers];
  return {
    pallets,
    repairers,
    shares: Object.values(products ?? {}),
    sequence: sequence.map((name) => names.products.indexOf(name) + 1),
    stations: line.stations.map((station, position) => stationOf(station, position, names, buffers)),
    loops: loops.map(({ from, to, count, places = 0, transit = 0 }) => ({
      from: indexOf(from, names.stations),
      to: indexOf(to, names.stations),
      ...{ count, places, transit },
    })),
    resources: Object.values(resources).map(({ count = 1, walk = 0 }) => ({ count, walk })),
    shifts: Object.values(shifts).map(({ period, open }) => ({ period, edges: open.flat() })),
  };
}

/** For line.h, which needs no parser this way: the values in order, each list after its length. */
export function toWords(value) {
  if (typeof value === 'number' && !Number.isFinite(value))
    throw new Error('the baselines take plain numbers only');
  if (typeof value !== 'object') return String(value);
  return [...(Array.isArray(value) ? [value.length] : []), ...Object.values(value)].map(toWords).join(' ');
}
