import { fromOneFlow, type Measures } from '../measures.js';
import { loadTime } from '../model/capacity.js';
import type { Allocation, Line } from '../model/line.js';
import type { Engine } from './engine.js';
import { type Address, Kernel } from './kernel.js';
import { BLOCK_BYTES, Streams } from './streams.js';

const VECTOR_BYTES = 16;

interface Totals {
  departure: number;
  blocked: number;
  waiting: number;
  busy: number;
}

/** Sets up and reads assembly/recursion.ts. */
export class RecursionEngine implements Engine {
  readonly allocations: number;
  private readonly kernel = new Kernel();
  private readonly recursion: Address;
  private readonly rows: Address[];
  /** For each pair of allocations, a stage for each station. */
  private readonly stages: Address[][];
  private readonly means: number[];
  private readonly departure = this.kernel.reader('Stage', 'departure');
  private readonly busy = this.kernel.reader('Row', 'busy');
  private afterWarmUp: Totals[][] = [];
  private parts = 0;

  constructor(
    private readonly line: Line,
    allocations: readonly Allocation[],
    seed: number,
  ) {
    const { kernel } = this;
    const { stations } = line;
    const [count, pairs] = [stations.length, Math.ceil(allocations.length / 2)];
    this.allocations = allocations.length;
    this.means = stations.map(({ machines }) => loadTime(machines[0]).mean);
    const times = kernel.allocate(count * BLOCK_BYTES);
    this.rows = kernel.array('Row', count).map((row, position) =>
      kernel.write('Row', row, {
        group: new Streams(kernel, seed, position).group(stations[position].machines[0]),
        times: times + position * BLOCK_BYTES,
      }),
    );
    const stages = kernel.array('Stage', pairs * count);
    this.stages = Array.from({ length: pairs }, (_, pair) => {
      const [first, second = first] = allocations.slice(2 * pair, 2 * pair + 2);
      const own = stages.slice(pair * count, (pair + 1) * count);
      for (const link of first.keys()) this.addRing(own[link], first[link], second[link]);
      return own;
    });
    this.recursion = kernel.create('Recursion', {
      stations: count,
      rows: this.rows[0],
      stages: stages[0],
      pairs,
    });
  }

  advance(parts: number): void {
    this.kernel.run.advanceRecursion(this.recursion, parts);
    this.parts += parts;
  }

  /** The mean of the stations' last departures. It is steadier than any one of them, and less biased by the start. */
  clock(allocation: number): number {
    const stages = this.stages[allocation >> 1];
    let total = 0;
    for (const stage of stages) total += this.departure(stage, allocation & 1);
    return total / stages.length;
  }

  luck(): number[] {
    return this.rows.map((row, position) => this.busy(row) - this.parts * this.means[position]);
  }

  startMeasuring(): void {
    this.afterWarmUp = Array.from({ length: this.allocations }, (_, allocation) => this.totals(allocation));
  }

  measure(allocation: number, throughput: number): Measures {
    const before = this.afterWarmUp[allocation];
    const shares = this.totals(allocation).map((now, position) => {
      const since = (total: keyof Totals): number => now[total] - before[position][total];
      const [blocked, busy, level] = [since('blocked'), since('busy'), since('waiting')].map(
        (time) => time / since('departure'),
      );
      return { blocked, starved: position === 0 ? 0 : Math.max(0, 1 - blocked - busy), level };
    });
    return fromOneFlow(this.line, {
      throughput,
      blocked: shares.map(({ blocked }) => blocked),
      starved: shares.map(({ starved }) => starved),
      levels: shares.slice(0, -1).map(({ level }) => level),
      warnings: [],
    });
  }

  totals(allocation: number): Totals[] {
    const [blocked, waiting] = [
      this.kernel.reader('Stage', 'blocked'),
      this.kernel.reader('Stage', 'waiting'),
    ];
    const lane = allocation & 1;
    return this.stages[allocation >> 1].map((stage, position) => ({
      departure: this.departure(stage, lane),
      blocked: blocked(stage, lane),
      waiting: waiting(stage, lane),
      busy: this.busy(this.rows[position]),
    }));
  }

  private addRing(stage: Address, firstLag: number, secondLag: number): void {
    const bytes = VECTOR_BYTES * 2 ** Math.ceil(Math.log2(Math.max(firstLag, secondLag) + 1));
    this.kernel.write('Stage', stage, {
      ring: this.kernel.allocate(bytes),
      ringMask: bytes - 1,
      firstLag: firstLag * VECTOR_BYTES,
      secondLag: secondLag * VECTOR_BYTES,
    });
  }
}
