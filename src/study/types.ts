import type { Fit, Method, Station } from '../solver/types.js';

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
  method: Method;
}

/** A checked study. It is plain JSON and refers to no file, so a run can store it whole. */
export interface Study {
  name: string;
  stations: Station[];
  /** Today's layout, if known. */
  buffers: number[] | null;
  search: SearchSettings;
}

/** Flags as typed, or library options as values. Each one replaces what the file says. */
export interface Overrides {
  name?: string;
  buffers?: string | readonly number[];
  budget?: string | number;
  min?: string | number | readonly number[];
  max?: string | number | readonly number[];
  fits?: string | readonly string[];
  method?: string;
}
