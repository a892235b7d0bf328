import { mean, sum } from '../numeric/sums.js';
import { downRatio, effectiveVariance, findBottleneck } from '../station.js';
import type { Station } from '../types.js';
import { WARM_UP_RATIO } from './sample-path.js';

export const DEFAULT_PRECISION = 0.001;
export const DEFAULT_SEED = 1;
/** Draws allowed at the default precision: about half a minute. A finer precision may use more. */
const MOST_DRAWS = 4e9;
const MOST_DRAWS_EVER = 4e10;
const FEWEST_FAILURES = 300;
/** A station that is down for less than this share cannot move throughput enough to need its failures seen. */
const NOTABLE_DOWN_RATIO = 1e-4;

/** Parts that a line needs to forget its empty start: it must fill, outlast its repairs, and wander across its largest buffer. */
function warmUpParts(stations: readonly Station[], buffers: readonly number[]): number {
  const { ceiling } = findBottleneck(stations);
  const longestRepair = Math.max(
    ...stations.map((station) => (downRatio(station) > NOTABLE_DOWN_RATIO ? (station.mttr ?? 0) : 0)),
  );
  const largest = Math.max(0, ...buffers);
  const wandering = largest * Math.min(100, largest / (5 * typicalVariance(stations) + 1e-9));
  return Math.ceil(
    500 + wandering + 10 * (sum(buffers) + 2 * stations.length) + 10 * longestRepair * ceiling,
  );
}

/** The shortest run whose interval can be trusted: it has its warm-up, and meets each rare event many times. */
export function fewestParts(stations: readonly Station[], buffers: readonly number[]): number {
  const toSeeRareEvents = stations.map((station) => {
    const toSeeFailures =
      downRatio(station) > NOTABLE_DOWN_RATIO ? (FEWEST_FAILURES * (station.mtbf ?? 0)) / station.mean : 0;
    return Math.max(toSeeFailures, 10_000 * station.scv);
  });
  return Math.ceil(Math.max(WARM_UP_RATIO * warmUpParts(stations, buffers), ...toSeeRareEvents));
}

export function mostParts(stationCount: number, precision: number): number {
  const draws = Math.min(MOST_DRAWS_EVER, MOST_DRAWS * Math.max(1, (DEFAULT_PRECISION / precision) ** 2));
  return Math.floor(draws / Math.max(4, stationCount));
}

/** The variance of a station's time per part, in cycles of the bottleneck, averaged over the line. */
function typicalVariance(stations: readonly Station[]): number {
  return mean(stations.map(effectiveVariance)) * findBottleneck(stations).ceiling ** 2;
}

/** A guess at the parts that give `precision`, for runs whose length must be fixed before they start. */
export function likelyParts(
  stations: readonly Station[],
  buffers: readonly number[],
  precision: number,
): number {
  // Measured on the reference lines, the variance left after the controls is mostly a tenth to a half of a station's.
  const forPrecision = (4 * 0.3 * typicalVariance(stations)) / precision ** 2;
  return Math.ceil(
    Math.min(mostParts(stations.length, precision), Math.max(fewestParts(stations, buffers), forPrecision)),
  );
}
