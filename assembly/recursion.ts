// AssemblyScript, compiled to WebAssembly by the build. Part k leaves station i at
//
//     D(i,k) = max( max(D(i−1,k), D(i,k−1)) + T(i,k),  D(i+1, k−c−1) )
//
// where c is the buffer after station i. Two allocations run at once, one in each lane of a vector. Which term of a
// maximum wins is random, so this is branch-free: JavaScript has no such maximum, and spends its time mispredicting.
//
// The layout of a station's record is given in src/solver/simulation/kernel.ts. All positions are in bytes.

const LAST_DEPARTURE = 0;
const BLOCKED = 16;
const WAITING = 32;
const RING = 48;
const RING_MASK = 52;
const FIRST_LAG = 56;
const SECOND_LAG = 60;
const RECORD_BYTES = 64;

/** Passes `parts` more parts through the line. `times` has a row of `stride` bytes for each station. */
export function advance(
  records: usize,
  stations: i32,
  times: usize,
  stride: usize,
  firstPart: u32,
  parts: i32,
): void {
  const lastRecord = records + <usize>(stations - 1) * RECORD_BYTES;
  for (let part = 0; part < parts; part++) {
    const position = (firstPart + <u32>part) << 4;
    let time = times + ((<usize>part) << 3);
    let start = v128.load(records, LAST_DEPARTURE);
    for (let record = records; record < lastRecord; record += RECORD_BYTES) {
      // The ring in a station's record holds the next station's departures, D(i+1, k−1) at position k.
      const ring = load<usize>(record, RING);
      const mask = load<u32>(record, RING_MASK);
      const nextFree = v128.load(record, RECORD_BYTES + LAST_DEPARTURE);
      v128.store(ring + (position & mask), nextFree);
      const first = v128.load64_zero(ring + ((position - load<u32>(record, FIRST_LAG)) & mask));
      const room = v128.load64_lane(ring + ((position - load<u32>(record, SECOND_LAG)) & mask), first, 1, 8);
      const finish = f64x2.add(start, v128.load64_splat(time));
      const departure = f64x2.pmax(finish, room);
      v128.store(record, departure, LAST_DEPARTURE);
      v128.store(record, f64x2.add(v128.load(record, BLOCKED), f64x2.sub(departure, finish)), BLOCKED);
      start = f64x2.pmax(departure, nextFree);
      v128.store(record, f64x2.add(v128.load(record, WAITING), f64x2.sub(start, departure)), WAITING);
      time += stride;
    }
    v128.store(lastRecord, f64x2.add(start, v128.load64_splat(time)), LAST_DEPARTURE);
  }
}

/** The sum of one row's first `parts` times. */
export function total(row: usize, parts: i32): f64 {
  let even = f64x2.splat(0);
  let odd = f64x2.splat(0);
  let part = 0;
  for (; part + 4 <= parts; part += 4) {
    even = f64x2.add(even, v128.load(row + ((<usize>part) << 3)));
    odd = f64x2.add(odd, v128.load(row + ((<usize>part) << 3), 16));
  }
  const both = f64x2.add(even, odd);
  let sum = f64x2.extract_lane(both, 0) + f64x2.extract_lane(both, 1);
  for (; part < parts; part++) sum += load<f64>(row + ((<usize>part) << 3));
  return sum;
}
