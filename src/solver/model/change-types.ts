import type { MixInput } from './mix.js';
import type { Fields } from './replace-fields.js';

/** It is plain data. A value is in the units of the line that it is applied to. */
export interface Change<Value = number | string> {
  target: Target;
  field: string;
  value: Value;
  keeps: Kept;
}

/**
 * What stays as it is. Take a station with `mean: 50, sd: 10` whose mean becomes 40.
 *
 * - `fields` keeps the other fields as they are written, so the SD is still 10. The line may be incomplete.
 * - `shape` keeps the CV and the distribution, so the SD is 8. A machine with a mean of its own keeps that.
 * - `availability` is `shape`, and the station's MTBF and MTTR change in proportion.
 * - `all` is `shape`, and machines with means of their own get faster in proportion.
 * - `ratio` takes the value as a factor, here 0.8. It is `all`, and the times of products change in proportion too.
 */
export type Kept = 'fields' | 'shape' | 'availability' | 'all' | 'ratio';

/** `shared` is a loop or a resource. The pallets are the loop, and the repairers the resource, of that name. A `product` has a share. */
export type Target =
  | { kind: 'line' | 'line stops' | 'economics' }
  | { kind: 'shared' | 'product'; name: string }
  | StationTarget;

/** A station, or one of its stops, links or products. */
export interface StationTarget {
  kind: 'station';
  position: number;
  /** A name, or an index in `stops`. A change that keeps `all` takes a key of `causesOf`. */
  stop?: string | number;
  /** An index in `feeds`. */
  outlet?: number;
  product?: string;
  /** The station was reached by `*`. The change passes over a missing stop, and leaves written fields in place. */
  isWildcard?: boolean;
}

/** A line as a file gives it, as an input, or checked. */
export interface Changeable extends MixInput {
  stations: readonly { needs?: string | null }[];
  loops?: readonly { name?: string }[];
  resources?: object;
  stops?: readonly Fields[];
  economics?: object;
}
