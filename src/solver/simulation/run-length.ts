import { downRatio, findBottleneck, typicalVariance } from '../model/capacity.js';
import { type Allocation, type Line, perLine } from '../model/line.js';
import { sum } from '../numeric/sums.js';
import { DEFAULT_PRECISION } from '../options.js';
import { WARM_UP_RATIO } from './sample-path.js';

/** Draws allowed at the default precision: about half a minute. A finer precision may use ten times as many. */
const MOST_DRAWS = 4e9;
const MOST_EXTENSION = 10;
/** About ten for each stretch, which is enough for the stretches' means to look normal. */
const FEWEST_FAILURES = 300;
/** A time of high SCV has its mean in rare long values, of which this many parts for each unit of SCV meet enough. */
const PARTS_PER_SCV = 10_000;
/** A station that is down for less than this share cannot move throughput enough to need its failures seen. */
const NOTABLE_DOWN_RATIO = 1e-4;
const SHORTEST_WARM_UP = 500;
/** A warm-up lasts this many times as long as filling the line, or as its longest repair. */
const SETTLING_FACTOR = 10;
/** A level needs size² / variance parts to cross its buffer. This share of that was found enough, up to the cap. */
const CROSSING_SHARE = 0.2;
const MOST_CROSSING_PER_PLACE = 100;
/** Measured on the reference lines, the variance left after the controls is mostly a tenth to a half of a station's. */
const RESIDUAL_SHARE = 0.3;
/** The square of a 95% interval's half width, in standard errors. */
const INTERVAL_SQUARED = 4;

/** In parts: the longest repair, and the run that meets each rare event many times. */
const rareEvents = perLine((line: Line): { longest: number; toSee: number } => {
  const found = { longest: 0, toSee: 0 };
  for (const { work, stops } of line.stations.flatMap(({ machines }) => machines)) {
    found.toSee = Math.max(found.toSee, PARTS_PER_SCV * work.scv);
    for (const { mtbf, length } of stops.filter((stop) => downRatio(stop) > NOTABLE_DOWN_RATIO)) {
      found.longest = Math.max(found.longest, length.mean * findBottleneck(line).ceiling);
      found.toSee = Math.max(found.toSee, (FEWEST_FAILURES * mtbf) / work.mean);
    }
  }
  return found;
});

/** Parts that a line needs to forget its empty start: it must fill, outlast its repairs, and wander across its largest buffer. */
function warmUpParts(line: Line, buffers: Allocation): number {
  const largest = Math.max(0, ...buffers);
  const crossing =
    largest && Math.min(MOST_CROSSING_PER_PLACE, (CROSSING_SHARE * largest) / typicalVariance(line));
  const filling = sum(buffers) + 2 * line.stations.length;
  return Math.ceil(
    SHORTEST_WARM_UP + largest * crossing + SETTLING_FACTOR * (filling + rareEvents(line).longest),
  );
}

/** The shortest run whose interval can be trusted: it has its warm-up, and meets each rare event many times. */
export function fewestParts(line: Line, buffers: Allocation): number {
  return Math.ceil(Math.max(WARM_UP_RATIO * warmUpParts(line, buffers), rareEvents(line).toSee));
}

export function mostParts({ stations }: Line, precision: number): number {
  const extension = Math.min(MOST_EXTENSION, Math.max(1, (DEFAULT_PRECISION / precision) ** 2));
  return Math.floor((MOST_DRAWS * extension) / Math.max(4, stations.length));
}

/** A guess at the parts that give `precision`, for runs whose length must be fixed before they start. */
export function likelyParts(line: Line, buffers: Allocation, precision: number): number {
  const forPrecision = (INTERVAL_SQUARED * RESIDUAL_SHARE * typicalVariance(line)) / precision ** 2;
  return Math.ceil(Math.min(mostParts(line, precision), Math.max(fewestParts(line, buffers), forPrecision)));
}
