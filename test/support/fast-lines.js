// Fast lines with each field that a flow takes. `scale` multiplies their rates and their places.

const station = (name, mean, more) => ({ name, mean, scv: 0, mtbf: 900, mttr: 60, ...more });
const serial = (...changes) => [0.9, 1, 0.85].map((mean, i) => station('abc'[i], mean, changes[i]));
const lanes = (split, feeds = ['left', 'right'], priority = false) => [
  station('a', 0.9, { split, feeds }),
  station('left', 1.7, { feeds: [{ to: 'c', priority }] }),
  station('right', 2.1),
  station('c', 0.95, { takes: 'any' }),
];
const stops = (...list) => ({ mtbf: undefined, mttr: undefined, stops: list });
const halfDays = { period: 7000, open: [[500, 5000]] };

export const FAST_LINES = {
  serial: { stations: serial() },
  machines: { stations: serial({}, { mean: 2.8, machines: 3 }) },
  'unlike machines': { stations: serial({}, { machines: [{ mean: 1.5 }, { mean: 2.7, mttr: 200 }] }) },
  'scrap and rework': { stations: serial({ scrap: 0.06 }, { rework: 0.03 }, { scrap: 0.02 }) },
  assembly: { stations: serial({ feeds: 'c' }, { scrap: 0.03 }) },
  transit: { stations: serial({ transit: 25 }, { transit: 12 }) },
  'a short conveyor': { stations: serial({ transit: 75 }) },
  'counted and elapsed stops': {
    stations: serial(
      stops({ mtbf: 700, mttr: 50, clock: 'elapsed' }),
      stops({ everyParts: 1000, mttr: 80 }, { mtbf: 2000, mttr: 60, distribution: 'lognormal', cv: 1.5 }),
    ),
  },
  'failures that come in bursts or by wear': {
    stations: serial(
      stops({ mtbf: 600, between: { distribution: 'weibull', cv: 2 }, mttr: 60 }),
      stops({ between: { mean: 800, cv: 0.1 }, mttr: 70, clock: 'elapsed' }),
    ),
  },
  repairers: { stations: serial({ mtbf: 400 }, { mtbf: 400 }, { mtbf: 400 }), repairers: 1 },
  pallets: { stations: serial({ transit: 10 }, { scrap: 0.05 }), pallets: 70 },
  shifts: { stations: serial({}, { mean: 0.6, shift: 'half' }), shifts: { half: halfDays } },
  'lanes by turn': { stations: lanes('turn') },
  'an overflow lane': { stations: lanes('first') },
  'lanes in rotation': { stations: lanes('alternate') },
  'lanes by share, with priority': {
    stations: lanes(undefined, [{ to: 'left', share: 0.55 }, 'right'], true),
  },
  'a side exit': { stations: serial({}, { feeds: ['c', { to: 'end', share: 0.2 }] }, { mean: 1.2 }) },
  'pieces that are joined again': {
    stations: [
      station('a', 0.9, { split: 'all', feeds: ['b', 'c'] }),
      station('b', 1, { transit: 15 }),
      station('c', 0.9),
    ],
  },
};

export function scaled({ stations, pallets, ...fields }, scale, places = 60) {
  const faster = ({ mean, machines, stops, ...one }) => ({
    ...one,
    mean: mean / scale,
    machines: Array.isArray(machines) ? machines.map(faster) : machines,
    stops: stops?.map((stop) => (stop.everyParts ? { ...stop, everyParts: stop.everyParts * scale } : stop)),
  });
  const links = stations.flatMap(({ feeds }, i) => feeds ?? (i < stations.length - 1 ? 'next' : []));
  return JSON.parse(
    JSON.stringify({
      ...fields,
      stations: stations.map(faster),
      pallets: pallets && pallets * scale,
      buffers: links.filter(({ to }) => to !== 'end').map(() => places * scale),
    }),
  );
}
