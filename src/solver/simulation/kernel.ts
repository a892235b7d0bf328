import { InputError } from '../errors.js';
import { compile, newMemory, PAGE_BYTES } from '../wasm.js';
import { RECORDS } from './generated/layout.js';
import { WASM } from './generated/wasm.js';

// The WebAssembly module of assembly/, and its memory. What the records hold is told in assembly/records.ts.

/** Address 0 stands for "none", and the kernel keeps its tables and random words in the first kilobytes. */
const FIRST_ADDRESS = 32_768;
const ALIGNMENT = 16;
/** Addresses pass through signed 32-bit words. */
const MOST_BYTES = 2 ** 31;

export type Address = number;
export type RecordName = keyof typeof RECORDS;
export type FieldOf<Name extends RecordName> = keyof (typeof RECORDS)[Name]['fields'] & string;
/** A vector is written as its four 32-bit words, or as a typed array of its lanes. */
export type Values<Name extends RecordName> = {
  [Field in FieldOf<Name>]?: number | bigint | boolean | number[] | Float32Array | Float64Array;
};

interface Field {
  offset: number;
  type: 'i32' | 'i64' | 'f64' | 'v128';
}

interface Exports {
  mixSeed(stream: Address): void;
  nextValue(stream: Address): number;
  advanceWide(recursion: Address, parts: number): void;
  advanceNarrow(recursion: Address, parts: number): void;
  fillPool(row: Address): void;
  traceRecursion(recursion: Address, parts: number, skipped: number): void;
  install(plant: Address, machine: Address): void;
  startLoads(plant: Address, station: Address): void;
  advanceEvents(plant: Address, good: number, time: number, mostEvents: number): number;
  openTimeTo(shift: Address, time: number): number;
  handleNextEvent(plant: Address): void;
  addPlaces(plant: Address, link: Address, places: number): void;
  walkPath(plant: Address, skippedShare: number): void;
  advanceFluid(fluid: Address, good: number, time: number, mostEvents: number): number;
  refreshFluid(fluid: Address): void;
}

const instances: { memory: WebAssembly.Memory; exports: Exports }[] = [];
let slot = 0;

/** The kernels that `work` makes get a memory that those of other slots leave alone, so several can be alive at once. */
export function inSlot<Result>(own: number, work: () => Result): Result {
  slot = own;
  try {
    return work();
  } finally {
    slot = 0;
  }
}

function instantiate(): (typeof instances)[number] {
  const memory = newMemory();
  const { exports } = new WebAssembly.Instance(compile(WASM), { env: { memory } });
  return { memory, exports: exports as unknown as Exports };
}

/** The memory of one simulation. All of a slot share one module, so only the newest is valid. */
export class Kernel {
  readonly run: Exports;
  private readonly memory: WebAssembly.Memory;
  private view: DataView;
  private free = FIRST_ADDRESS;

  constructor() {
    instances[slot] ??= instantiate();
    const instance = instances[slot];
    this.run = instance.exports;
    this.memory = instance.memory;
    this.view = new DataView(this.memory.buffer);
  }

  /** Zeroed. */
  allocate(bytes: number): Address {
    const at = this.reserve(bytes);
    new Uint8Array(this.view.buffer, at, bytes).fill(0);
    return at;
  }

  /** For what is written before it is read. */
  reserve(bytes: number): Address {
    const at = this.free;
    this.free += ALIGNMENT * Math.ceil(bytes / ALIGNMENT);
    if (this.free > MOST_BYTES)
      throw new InputError(
        'simulating this line would take over 2 GB; make its buffers or its batches smaller',
      );
    const missing = this.free - this.view.byteLength;
    if (missing > 0) {
      this.memory.grow(Math.ceil(Math.max(missing, this.free / 4) / PAGE_BYTES));
      this.view = new DataView(this.memory.buffer);
    }
    return at;
  }

  /** `count` records in a row. */
  array(name: RecordName, count: number): Address[] {
    const { bytes } = RECORDS[name];
    const first = this.allocate(count * bytes);
    return Array.from({ length: count }, (_, index) => first + index * bytes);
  }

  create<Name extends RecordName>(name: Name, values: Values<Name>): Address {
    return this.write(name, this.allocate(RECORDS[name].bytes), values);
  }

  doubles(values: readonly number[]): Address {
    const at = this.allocate(8 * values.length);
    new Float64Array(this.view.buffer, at, values.length).set(values);
    return at;
  }

  write<Name extends RecordName>(name: Name, record: Address, values: Values<Name>): Address {
    const { view } = this;
    for (const field in values) {
      const { offset, type } = fieldOf(name, field);
      const value = values[field as FieldOf<Name>] ?? 0;
      if (ArrayBuffer.isView(value))
        new Uint8Array(view.buffer).set(new Uint8Array(value.buffer), record + offset);
      else if (Array.isArray(value))
        for (const [lane, word] of value.entries()) view.setInt32(record + offset + 4 * lane, word, true);
      else if (type === 'f64') view.setFloat64(record + offset, Number(value), true);
      else if (type === 'i64') view.setBigInt64(record + offset, BigInt(value), true);
      else view.setInt32(record + offset, Number(value), true);
    }
    return record;
  }

  /** Reads a field that holds a double, or one lane of a pair of them. */
  reader<Name extends RecordName>(
    name: Name,
    field: FieldOf<Name>,
  ): (record: Address, lane?: number) => number {
    const { offset } = fieldOf(name, field);
    return (record, lane = 0) => this.view.getFloat64(record + offset + 8 * lane, true);
  }

  /** Reads one lane of a field that holds four numbers in single precision. */
  narrowReader<Name extends RecordName>(
    name: Name,
    field: FieldOf<Name>,
  ): (record: Address, lane: number) => number {
    const { offset } = fieldOf(name, field);
    return (record, lane) => this.view.getFloat32(record + offset + 4 * lane, true);
  }

  wordReader<Name extends RecordName>(name: Name, field: FieldOf<Name>): (record: Address) => number {
    const { offset } = fieldOf(name, field);
    return (record) => this.view.getInt32(record + offset, true);
  }

  doubleAt(first: Address, index: number): number {
    return this.view.getFloat64(first + 8 * index, true);
  }
}

function fieldOf(name: RecordName, field: string): Field {
  return (RECORDS[name].fields as Record<string, Field>)[field];
}
