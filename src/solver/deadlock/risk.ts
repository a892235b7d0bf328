import type { Remedy } from '../errors.js';

/** A way in which a line might stop for good, and which no rule shows to be impossible. */
export interface DeadlockRisk {
  /** What happens, and the remedies. */
  reason: string;
  /** Those of the remedies that only change a number or a priority. */
  remedies?: Remedy[];
  /** The stations that it involves. For a cycle, they are its strongly connected component. */
  subnetwork: Set<number>;
  /** More places on these may remove it. */
  links: number[];
  /** No search of the states is needed to know that it happens. */
  isCertain?: boolean;
}
