import fc from 'fast-check';
import { expect } from 'vitest';

export const SEEDED = { seed: 20_190_219 };

export const between = (least, most) =>
  fc.integer({ min: least * 100, max: most * 100 }).map((value) => value / 100);

export function randomLine({
  stations = [2, 5],
  largestBuffer = 4,
  scvs = [0.3, 0.5, 0.7, 1, 2, 5],
  breakdowns = false,
} = {}) {
  const repairs = fc.record({ mtbf: between(5, 50), mttr: between(0.5, 5) });
  const station = fc
    .tuple(
      fc.record({ mean: between(0.5, 2), scv: fc.constantFrom(...scvs) }),
      breakdowns ? fc.option(repairs, { freq: 2 }) : fc.constant(null),
    )
    .map(([times, failures]) => ({ ...times, ...failures }));
  return fc.integer({ min: stations[0], max: stations[1] }).chain((count) =>
    fc.record({
      stations: fc.array(station, { minLength: count, maxLength: count }),
      buffers: fc.array(fc.integer({ min: 0, max: largestBuffer }), {
        minLength: count - 1,
        maxLength: count - 1,
      }),
    }),
  );
}

/** Lines that mix all fields, with exponential and constant times. Each station names the one that it feeds. */
export function generalLine({ forRecursion = false } = {}) {
  const sometimes = (arbitrary, allowed = true) =>
    allowed ? fc.oneof(fc.constant(undefined), arbitrary) : fc.constant(undefined);
  const whole = (min, max) => fc.integer({ min, max });
  const clock = sometimes(fc.constant('elapsed'), !forRecursion);
  const stop = fc.oneof(
    fc.record({ mtbf: between(8, 20), mttr: between(0.5, 2), scv: fc.constantFrom(0, 1), clock }),
    fc.record({ everyParts: whole(2, 9), mttr: between(0.5, 2) }),
  );
  const station = fc.record({
    mean: between(0.5, 2),
    scv: fc.constantFrom(0, 1, 1),
    machines: fc.oneof(
      whole(1, 3),
      forRecursion ? fc.constant(1) : fc.constant([{}, { mean: 3, stops: [] }]),
    ),
    stops: sometimes(fc.array(stop, { minLength: 1, maxLength: 2 })),
    rework: sometimes(between(0.05, 0.3)),
    transit: sometimes(between(0.1, 3)),
    scrap: sometimes(between(0.05, 0.25), !forRecursion),
    batch: sometimes(whole(1, 3), !forRecursion),
    setup: sometimes(between(0.1, 1), !forRecursion),
    byProduct: sometimes(fc.record({ B: between(0.5, 3) }), !forRecursion),
    choice: fc.nat(11),
  });
  const fields = fc.record({
    pallets: sometimes(whole(1, 8)),
    repairers: sometimes(whole(1, 2), !forRecursion),
    ...(!forRecursion && {
      mix: fc.constantFrom({ products: { A: 0.7, B: 0.3 } }, { sequence: ['A', 'B', 'B', 'A', 'C'] }),
    }),
    buffers: fc.array(fc.nat(3), { minLength: 4, maxLength: 4 }),
    stations: fc.array(station, { minLength: 2, maxLength: 5 }),
  });
  return fields.map(({ stations: drawn, buffers, mix, pallets, ...line }) => {
    const last = drawn.length - 1;
    const feeds = drawn.map(({ choice }, i) =>
      i < last ? `s${i + 1 + (choice % Math.min(2, last - i))}` : undefined,
    );
    const stations = drawn.map(({ choice, ...own }, i) => {
      const placed = { name: `s${i}`, feeds: feeds[i], transit: i < last ? own.transit : undefined };
      const arrives = !forRecursion && choice > 8 && !feeds.includes(placed.name);
      return defined(arrives ? { ...placed, arrivals: true, mean: own.mean, scv: 1 } : { ...own, ...placed });
    });
    // The first in the list need not be where its branch begins.
    if (drawn[last].choice < 3 && last > 1) stations.unshift(...stations.splice(1, 1));
    const heldBack = stations.reduce((parts, { batch = 1 }) => parts + batch - 1, 0);
    return defined({
      ...line,
      ...mix,
      stations,
      buffers: buffers.slice(0, last),
      pallets: pallets && pallets + heldBack,
    });
  });
}

const defined = (fields) => JSON.parse(JSON.stringify(fields));

export function identicalLine(count, station, buffer) {
  return { stations: new Array(count).fill(station), buffers: new Array(count - 1).fill(buffer) };
}

/** Every way to put `places` into `gaps` buffers. */
export function compositions(places, gaps) {
  if (gaps === 1) return [[places]];
  return [...Array(places + 1).keys()].flatMap((first) =>
    compositions(places - first, gaps - 1).map((rest) => [first, ...rest]),
  );
}

export function expectNear(actual, expected, relative) {
  expect(Math.abs(actual / expected - 1), `${actual} against ${expected}`).toBeLessThanOrEqual(relative);
}

export const FIVE_STATIONS = [
  { name: 'saw', mean: 1, scv: 0.5 },
  { name: 'mill', mean: 1.1, scv: 2 },
  { name: 'drill', mean: 0.9, scv: 1 },
  { name: 'wash', mean: 1, scv: 0.7 },
  { name: 'press', mean: 0.8, scv: 1 },
];
