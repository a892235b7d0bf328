import { placesCanHurt } from '../solver/model/features.js';
import type { Line } from '../solver/model/line.js';

/** What an objective may look at. */
export interface Figures {
  throughput: number;
}

/** What a search is after. It knows no more of that than this. */
export interface Objective {
  /** More is better. */
  value(figures: Figures): number;
  /** By what share `figures` are better than `other`. */
  gain(figures: Figures, other: Figures): number;
  /** Whether they meet what the study demands. */
  isFeasible(figures: Figures): boolean;
  /** A gain of less than this share is a tie. */
  tie: number;
  /** If not, the best allocation spends all of its budget. */
  placesCanHurt: boolean;
}

/** Warm starts move a result by less than this share. */
export const TIE = 2e-6;
/** A target or a cap that equals a closed form must not be missed by rounding. */
export const ROUNDING = 1e-9;

export function reaches(throughput: number, target: number): boolean {
  return throughput >= target * (1 - ROUNDING);
}

export function mostThroughput(line: Line, target: number | null): Objective {
  return {
    value: ({ throughput }) => throughput,
    gain: (figures, other) => figures.throughput / other.throughput - 1,
    isFeasible: ({ throughput }) => target === null || reaches(throughput, target),
    tie: TIE,
    placesCanHurt: placesCanHurt(line),
  };
}
