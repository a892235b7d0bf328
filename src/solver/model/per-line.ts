import type { Line } from './line.js';

/** Keeps what is worked out from a line for as long as the line lives. */
export function perLine<T>(derive: (line: Line) => T): (line: Line) => T {
  const known = new WeakMap<Line, T>();
  return (line) => {
    if (!known.has(line)) known.set(line, derive(line));
    return known.get(line) as T;
  };
}
