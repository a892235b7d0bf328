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
