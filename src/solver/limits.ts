/** Bounds on a line, well above real use. Past one, work is refused before it starts. */
export const LINE_LIMITS = {
  stations: 1000,
  bufferSize: 100_000,
  phases: 50,
  samples: 5_000_000,
  scv: 10_000,
  smallestTime: 1e-12,
  largestTime: 1e15,
  failuresPerPart: 1000,
  seed: 2 ** 32 - 1,
} as const;
