// The kernel's memory, in AssemblyScript. This is the only place that lays it out: the build turns these classes and
// constants into a table, by which src/solver/simulation/kernel.ts creates and reads them. Fields start as zero.

/** Random numbers are drawn this many at a time, so a stream is the same however it is read. */
export const BLOCK = 256;
/** A draw may write this many numbers past its block. It also keeps blocks off the same cache sets. */
export const BLOCK_PADDING = 8;

export enum Draw {
  constant,
  uniform,
  erlang,
  hyperexponential,
  lognormal,
  weibull,
  gamma,
  samples,
  phases,
}

/** Random values of one distribution, from four sfc32 generators (Doty-Humphrey). */
@unmanaged
export class Stream {
  a: v128;
  b: v128;
  c: v128;
  counter: v128;
  /** Where the next value and the end of the block are. */
  cursor: usize;
  end: usize;
  draw: i32;
  /** What the parameters and the table mean is told in draws.ts. */
  tableSize: i32;
  table: usize;
  scale: f64;
  first: f64;
  second: f64;
}

/** One cause of down time. */
@unmanaged
export class Stop {
  lengths: Stream;
  /** Failures per unit of working time. */
  rate: f64;
  next: Stop | null;
}

/** What like machines of one station share. */
@unmanaged
export class Group {
  times: Stream;
  failures: Stop | null;
  failureRate: f64;
  /** Exponentials of mean 1, which `failureRate` uses up, and uniforms that pick the cause. */
  hazards: Stream;
  causes: Stream;
  /** Failures have no memory, so one clock can serve the group's loads in the order in which they start. */
  hazardLeft: f64;
}

/** One station's block of times for the recursion, repairs included. */
@unmanaged
export class Row {
  group: Group;
  times: usize;
  /** The sum of the times used so far. */
  busy: f64;
}

/** One station in the recursion. Each lane of a vector is another allocation. */
@unmanaged
export class Stage {
  departure: v128;
  blocked: v128;
  /** The time that parts have spent between this station and the next. */
  waiting: v128;
  /** The next station's recent departures, and how far back each lane looks in them, in bytes. */
  ring: usize;
  ringMask: u32;
  firstLag: u32;
  secondLag: u32;
}

@unmanaged
export class Recursion {
  stations: i32;
  rows: Row;
  /** `stations` stages for each pair of allocations. */
  stages: Stage;
  pairs: i32;
  step: i64;
}
