import { InputError } from '../../../solver/errors.js';
import { type Cell, textOf } from '../../grid/grid.js';
import { isBlank } from '../../values/quantity.js';
import { stationKey } from '../../values/station-key.js';

// The cells of a log into columns of numbers, as its rows pass.

export type Numbers = Float64Array | Int32Array | Uint16Array;

const BLOCK = 2 ** 16;
const MOST_LABELS = 2 ** 16 - 1;
/** What a scanner sends in place of a code that it could not read. */
const UNREAD = /^(no[ _-]?(read|code|scan)|(read[ _-]?)?(err(or)?|fail(ed)?)|unknown|\?+)$/i;
export const IGNORED = -1;

/** Grows by blocks, so that it is never held twice over while it is being read. */
export class Growing<Values extends Numbers> {
  private blocks: Values[] = [];
  private count = 0;

  constructor(private readonly Kind: new (length: number) => Values) {}

  push(value: number): void {
    if (this.count % BLOCK === 0) this.blocks.push(new this.Kind(BLOCK));
    this.blocks[this.blocks.length - 1][this.count++ % BLOCK] = value;
  }

  take(): Values {
    const all = new this.Kind(this.count);
    for (const [i, block] of this.blocks.entries())
      all.set(block.subarray(0, this.count - i * BLOCK), i * BLOCK);
    this.blocks = [];
    return all;
  }
}

/** A piece of a text keeps all of that text in memory, and a copy does not. */
function copyOf(text: string): string {
  return Buffer.from(text).toString();
}

/** Numbers the names in a column. 0 is none. */
export class Labels {
  readonly names = [''];
  /** For each name, the keys of the texts that meant it. */
  readonly sources = [new Set<string>()];
  private readonly byText = new Map<string, number>();
  private readonly byKey = new Map<string, number>();

  /** `nameOf` gives the name that a text means, or null for one that is to be `IGNORED`. */
  constructor(
    private readonly noun: string,
    private readonly nameOf: (text: string) => string | null,
  ) {}

  numberOf(cell: Cell): number {
    const known = this.byText.get(textOf(cell));
    if (known !== undefined) return known;
    const text = copyOf(textOf(cell));
    const number = isBlank(text) ? 0 : this.numberOfName(this.nameOf(text));
    this.byText.set(text, number);
    this.sources[number]?.add(stationKey(text));
    return number;
  }

  private numberOfName(name: string | null): number {
    if (name === null) return IGNORED;
    const known = this.byKey.get(stationKey(name));
    if (known !== undefined) return known;
    if (this.names.length > MOST_LABELS)
      throw new InputError(`the log names over ${MOST_LABELS} ${this.noun}`);
    this.byKey.set(stationKey(name), this.names.length);
    this.sources.push(new Set());
    return this.names.push(name) - 1;
  }
}

/** The different cells of a column, each with its first row, and which of them each row has. */
export class DistinctCells {
  readonly found: { cell: Cell; row: number }[] = [];
  readonly cells = new Growing(Int32Array);
  private readonly byText = new Map<string, number>();

  constructor(private readonly index: number) {}

  push({ [this.index]: cell }: Cell[], row: number): void {
    let number = this.byText.get(textOf(cell));
    if (number === undefined) {
      const text = copyOf(textOf(cell));
      number = this.found.push({ cell: typeof cell === 'string' ? text : cell, row }) - 1;
      this.byText.set(text, number);
    }
    this.cells.push(number);
  }
}

/** Numbers millions of serials by their hashes. A Map of their texts would take ten times the memory. */
export class Serials {
  count = 0;
  private hashes = new Float64Array(1024);
  private numbers = new Int32Array(1024);

  numberOf(cell: Cell): number {
    if (isBlank(cell) || UNREAD.test(textOf(cell))) return -1;
    const text = textOf(cell);
    // One station's export may have dropped the zeros that lead another's.
    let first = 0;
    while (text[first] === '0') first++;
    let low = 0x811c9dc5;
    let high = 0x9e3779b9;
    for (let at = first; at < text.length; at++) {
      low = Math.imul(low ^ text.charCodeAt(at), 0x01000193);
      high = Math.imul(high ^ text.charCodeAt(at), 0x5bd1e995) ^ (high >>> 15);
    }
    const hash = (high >>> 11) * 2 ** 32 + (low >>> 0) || 1;
    const slot = this.slotOf(hash);
    if (this.hashes[slot] !== 0) return this.numbers[slot];
    this.hashes[slot] = hash;
    this.numbers[slot] = this.count++;
    if (2 * this.count > this.hashes.length) this.grow();
    return this.count - 1;
  }

  private slotOf(hash: number): number {
    const mask = this.hashes.length - 1;
    let slot = (hash ^ (hash / 2 ** 27)) & mask;
    while (this.hashes[slot] !== 0 && this.hashes[slot] !== hash) slot = (slot + 1) & mask;
    return slot;
  }

  private grow(): void {
    const { hashes, numbers } = this;
    this.hashes = new Float64Array(2 * hashes.length);
    this.numbers = new Int32Array(2 * hashes.length);
    for (const [old, hash] of hashes.entries()) {
      if (hash === 0) continue;
      const slot = this.slotOf(hash);
      this.hashes[slot] = hash;
      this.numbers[slot] = numbers[old];
    }
  }
}
