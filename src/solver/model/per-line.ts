import { perObject } from '../per-object.js';
import type { Line } from './line.js';

/** Keeps what is worked out from a line for as long as the line lives. */
export function perLine<T>(derive: (line: Line) => T): (line: Line) => T {
  return perObject(derive);
}

/** The first of the lines that differ only in the times of their stations. */
const layoutOf = perLine((line) => ({ first: line }));

/** The same for what does not depend on the times of the stations. Lines that share a layout work it out once. */
export function perLayout<T>(derive: (line: Line) => T): (line: Line) => T {
  const ofLine = perLine(derive);
  return (line) => ofLine(layoutOf(line).first);
}

export function shareLayout(line: Line, original: Line): void {
  layoutOf(line).first = layoutOf(original).first;
}
