import { RECURSION_WASM } from './generated/recursion.js';
import { BLOCK } from './random.js';

// The memory that assembly/recursion.ts works on: a block of processing times, then for each pair of allocations
// a record per station and a ring of recent departures per buffer.

/** Rows are padded so that they do not all fall on the same cache sets. */
const ROW = BLOCK + 8;
/** A record holds three vectors of two lanes, then four 32-bit words: ring, mask, and each lane's lag. */
const RECORD_DOUBLES = 8;
const FIELDS = { lastDeparture: 0, blocked: 2, waiting: 4 } as const;
const FIRST_WORD = 12;
const VECTOR_BYTES = 16;
const PAGE_BYTES = 65_536;

/** The functions of assembly/recursion.ts. */
interface Recursion {
  advance(
    records: number,
    stations: number,
    times: number,
    stride: number,
    firstPart: number,
    parts: number,
  ): void;
  total(row: number, parts: number): number;
}

interface Engine {
  memory: WebAssembly.Memory;
  recursion: Recursion;
}

let engine: Engine | undefined;

function loadEngine(bytes: number): Engine {
  if (!engine) {
    const memory = new WebAssembly.Memory({ initial: 1 });
    const { exports } = new WebAssembly.Instance(new WebAssembly.Module(RECURSION_WASM), { env: { memory } });
    engine = { memory, recursion: exports as unknown as Recursion };
  }
  const missing = bytes - engine.memory.buffer.byteLength;
  if (missing > 0) engine.memory.grow(Math.ceil(missing / PAGE_BYTES));
  return engine;
}

/** Runs allocations of one line on the same processing times, from an empty start. Only the newest kernel is valid. */
export class Kernel {
  /** For each station, where its next block of times goes. */
  readonly times: Float64Array[];
  private readonly doubles: Float64Array;
  private readonly recursion: Recursion;
  /** Where each pair's records start, in doubles. */
  private readonly pairs: number[] = [];
  private part = 0;

  constructor(
    private readonly stationCount: number,
    allocations: readonly (readonly number[])[],
  ) {
    const ringWords: [at: number, words: number[]][] = [];
    let free = stationCount * ROW;
    for (let first = 0; first < allocations.length; first += 2) {
      const lanes = [allocations[first], allocations[first + 1] ?? allocations[first]];
      const records = free;
      this.pairs.push(records);
      free += stationCount * RECORD_DOUBLES;
      lanes[0].forEach((size, gap) => {
        const ringBytes = VECTOR_BYTES * 2 ** Math.ceil(Math.log2(Math.max(size, lanes[1][gap]) + 1));
        const words = [free * 8, ringBytes - 1, size * VECTOR_BYTES, lanes[1][gap] * VECTOR_BYTES];
        ringWords.push([2 * (records + gap * RECORD_DOUBLES) + FIRST_WORD, words]);
        free += ringBytes / 8;
      });
    }
    const { memory, recursion } = loadEngine(free * 8);
    this.recursion = recursion;
    this.doubles = new Float64Array(memory.buffer, 0, free).fill(0);
    const words = new Uint32Array(memory.buffer);
    for (const [at, values] of ringWords) words.set(values, at);
    this.times = Array.from({ length: stationCount }, (_, station) =>
      this.doubles.subarray(station * ROW, station * ROW + BLOCK),
    );
  }

  /** The sum of a station's first `parts` times in the block. */
  total(station: number, parts: number): number {
    return this.recursion.total(station * ROW * 8, parts);
  }

  /** Passes the first `parts` of the block through every allocation. */
  advance(parts: number): void {
    for (const records of this.pairs)
      this.recursion.advance(records * 8, this.stationCount, 0, ROW * 8, this.part, parts);
    this.part = (this.part + parts) >>> 0;
  }

  /** A station's last departure, its time blocked so far, or the time that parts have waited in the buffer after it. */
  read(field: keyof typeof FIELDS, allocation: number): number[] {
    const first = this.pairs[allocation >> 1] + FIELDS[field] + (allocation & 1);
    const values: number[] = [];
    for (let station = 0; station < this.stationCount; station++)
      values.push(this.doubles[first + station * RECORD_DOUBLES]);
    return values;
  }

  /** The mean of the stations' last departures. It is steadier than any one of them, and less biased by the start. */
  clock(allocation: number): number {
    const first = this.pairs[allocation >> 1] + FIELDS.lastDeparture + (allocation & 1);
    let total = 0;
    for (let station = 0; station < this.stationCount; station++)
      total += this.doubles[first + station * RECORD_DOUBLES];
    return total / this.stationCount;
  }
}
