import type { EvaluateOptions, Fit, Station } from '../solver/types.js';

/** An inclusive range of budgets; a single budget has `from` equal to `to`. */
export interface BudgetRange {
  from: number;
  to: number;
}

export interface SearchSettings {
  budget: BudgetRange | null;
  /** One entry per buffer. */
  min: number[];
  /** One entry per buffer; null is no limit. */
  max: (number | null)[];
  /** Empty when the user named none. */
  fits: Fit[];
  options: Omit<EvaluateOptions, 'fit'>;
}

/** A checked study. It is plain JSON and refers to no file, so a run can store it whole. */
export interface Study {
  name: string;
  /** "seconds" if the study gave its times with units, else null. */
  timeUnit: 'seconds' | null;
  stations: Station[];
  /** Today's layout, if known. */
  buffers: number[] | null;
  search: SearchSettings;
}

export type RunKind = 'optimize' | 'sweep';
