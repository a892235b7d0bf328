// A line as the baselines take it: names resolved, defaults filled in, and nothing that they would have to ignore.
import { samplerOf } from './times.js';

const TIME_FIELDS = ['distribution', 'scv', 'low', 'mode', 'high'];
const FIELDS = {
  line: ['stations', 'buffers', 'pallets', 'repairers', 'products', 'sequence'],
  station: [
    ...TIME_FIELDS,
    ...['name', 'mean', 'machines', 'feeds', 'batch', 'arrivals', 'transit', 'rework', 'scrap'],
    ...['byProduct', 'setup', 'stops', 'mtbf', 'mttr'],
  ],
  machine: ['mean'],
  stop: [...TIME_FIELDS, 'name', 'mtbf', 'everyParts', 'mttr'],
};

function refuseOtherFields(kind, given) {
  const other = Object.keys(given).find((field) => !FIELDS[kind].includes(field));
  if (other) throw new Error(`the baselines do not model a ${kind}'s ${other}`);
}

function stopOf(stop) {
  refuseOtherFields('stop', stop);
  const { mtbf = 0, everyParts = 0, mttr } = stop;
  return { mtbf, everyParts, length: samplerOf({ scv: everyParts ? 0 : 1, ...stop, mean: mttr }) };
}

function stationOf(station, position, { stations, buffers }, productNames) {
  refuseOtherFields('station', station);
  const { mean, feeds, machines = 1, stops = [], mtbf, mttr, byProduct = {} } = station;
  const each = Array.isArray(machines) ? machines : new Array(machines).fill({});
  for (const machine of each) refuseOtherFields('machine', machine);
  const factorOf = (ownMean) => (ownMean === undefined ? 1 : ownMean / mean);
  const following = position + 1 < stations.length ? position + 1 : -1;
  const next = feeds ? stations.findIndex(({ name }) => name === feeds) : following;
  if (feeds && next < 0) throw new Error(`no station is named ${feeds}`);
  return {
    next,
    buffer: buffers[position] ?? 0,
    batch: station.batch ?? 1,
    arrivals: station.arrivals ? 1 : 0,
    transit: station.transit ?? 0,
    rework: station.rework ?? 0,
    scrap: station.scrap ?? 0,
    setup: station.setup ?? 0,
    time: samplerOf(station),
    machineFactors: each.map((machine) => factorOf(machine.mean)),
    productFactors: [1, ...productNames.map((name) => factorOf(byProduct[name]))],
    stops: [...stops, ...(mtbf ? [{ mtbf, mttr }] : [])].map(stopOf),
  };
}

/**
 * Products count from 1, and a line without any has one. Product 0 is a part of another branch, which has no pallet.
 * No pallets or repairers means no limit.
 */
export function modelOf(line) {
  refuseOtherFields('line', line);
  const { pallets = 0, repairers = 0, products, sequence = products ? [] : ['only'] } = line;
  const names = [...new Set([...Object.keys(products ?? {}), ...sequence])];
  return {
    pallets,
    repairers,
    shares: Object.values(products ?? {}),
    sequence: sequence.map((name) => names.indexOf(name) + 1),
    stations: line.stations.map((station, position) => stationOf(station, position, line, names)),
  };
}

/** For line.h, which needs no parser this way: the values in order, each list after its length. */
export function toWords(value) {
  if (typeof value === 'number' && !Number.isFinite(value))
    throw new Error('the baselines take plain numbers only');
  if (typeof value !== 'object') return String(value);
  return [...(Array.isArray(value) ? [value.length] : []), ...Object.values(value)].map(toWords).join(' ');
}
