import { fromOneFlow, type Measures } from '../measures.js';
import { fieldsInUse } from '../model/features.js';
import type { Allocation, Line } from '../model/line.js';
import { loadsOf } from '../model/loads.js';
import { routeOf } from '../model/route.js';
import { machineCount } from '../model/station.js';
import { sum } from '../numeric/sums.js';
import type { Engine } from './engine.js';
import { type Address, Kernel } from './kernel.js';
import { BLOCK_BYTES, Streams } from './streams.js';

const VECTOR_BYTES = 16;
/** Fields that only change the time of a load, and those that change the recursion itself. */
const IN_THE_TIMES = ['rework', 'everyParts'];
const IN_THE_STEPS = ['machines', 'feeds', 'transit', 'pallets'];
/** A step takes time in proportion to a station's machines, so beyond this many the events are faster. */
const MOST_MACHINES = 64;

interface Totals {
  departure: number;
  blocked: number;
  waiting: number;
  busy: number;
}

export function suitsRecursion(line: Line): boolean {
  return (
    fieldsInUse(line).every(({ field }) => IN_THE_TIMES.includes(field) || IN_THE_STEPS.includes(field)) &&
    // Which machine takes a part is not known, so it must not matter.
    line.stations.every(
      ({ machines: [{ count, stops }, unlike] }) =>
        !unlike && count <= MOST_MACHINES && (count === 1 || stops.every(({ clock }) => clock !== 'parts')),
    ) &&
    (line.pallets === null || palletLag(line) >= 0)
  );
}

export function isPlain(line: Line): boolean {
  return fieldsInUse(line).every(({ field }) => IN_THE_TIMES.includes(field));
}

/** How many steps before the last one a pallet came back. The first station runs ahead, and needs one for each step. */
function palletLag(line: Line): number {
  const ahead = sum(routeOf(line).main.map((position) => machineCount(line.stations[position]) - 1));
  return (line.pallets ?? 0) - ahead - 1;
}

/** A station begins once those before it have let their first part go. */
function firstSteps(line: Line): number[] {
  const { order, next } = routeOf(line);
  const steps = line.stations.map(() => 0);
  for (const position of order.toReversed().slice(1))
    steps[position] = steps[next[position]] - (machineCount(line.stations[position]) - 1);
  const earliest = Math.min(...steps);
  return steps.map((step) => step - earliest);
}

/** Sets up and reads assembly/recursion.ts. Its lists are in the order of the line's stations. */
export class RecursionEngine implements Engine {
  readonly allocations: number;
  private readonly kernel = new Kernel();
  private readonly recursion: Address;
  private readonly rows: Address[];
  /** For each pair of allocations, a stage for each station. */
  private readonly stages: Address[][];
  private readonly firstSteps: number[];
  private readonly departure = this.kernel.reader('Stage', 'departure');
  private readonly busy = this.kernel.reader('Row', 'busy');
  private afterWarmUp: Totals[][] = [];
  private steps = 0;

  constructor(
    private readonly line: Line,
    private readonly buffers: readonly Allocation[],
    seed: number,
  ) {
    const { kernel } = this;
    const { stations } = line;
    const [count, pairs] = [stations.length, Math.ceil(buffers.length / 2)];
    const places: number[] = [];
    for (const [place, position] of routeOf(line).order.entries()) places[position] = place;
    this.allocations = buffers.length;
    this.firstSteps = firstSteps(line);

    const [rows, times] = [kernel.array('Row', count), kernel.allocate(count * BLOCK_BYTES)];
    this.rows = places.map((place, position) =>
      kernel.write('Row', rows[place], {
        group: new Streams(kernel, seed, position).groups(stations[position])[0],
        times: times + place * BLOCK_BYTES,
        firstStep: this.firstSteps[position],
      }),
    );
    const stages = kernel.array('Stage', pairs * count);
    this.stages = Array.from({ length: pairs }, (_, pair) => {
      const [first, second = first] = buffers.slice(2 * pair, 2 * pair + 2);
      const own = places.map((place) => stages[pair * count + place]);
      for (const link of first.keys()) this.addRing(own[link], first[link], second[link]);
      if (!isPlain(line)) this.connect(own);
      return own;
    });
    const whole = { stations: count, rows: rows[0], stages: stages[0], pairs, isPlain: isPlain(line) };
    this.recursion = kernel.create('Recursion', whole);
  }

  advance(parts: number): void {
    this.kernel.run.advanceRecursion(this.recursion, parts);
    this.steps += parts;
  }

  /** The mean of the stations' last departures. It is steadier than any one of them, and less biased by the start. */
  clock(allocation: number): number {
    const stages = this.stages[allocation >> 1];
    let total = 0;
    for (const stage of stages) total += this.departure(stage, allocation & 1);
    return total / stages.length;
  }

  luck(): number[] {
    return loadsOf(this.line).map(({ machines, groups: [{ mean }] }, position) => {
      const loads = Math.max(0, this.steps - this.firstSteps[position]);
      return (this.busy(this.rows[position]) - loads * mean) / machines;
    });
  }

  startMeasuring(): void {
    this.afterWarmUp = this.buffers.map((_, allocation) => this.totals(allocation));
  }

  measure(allocation: number, throughput: number): Measures {
    const before = this.afterWarmUp[allocation];
    const shares = this.totals(allocation).map((now, position) => {
      const perTime = (total: keyof Totals): number =>
        (now[total] - before[position][total]) / (now.departure - before[position].departure);
      const { machines } = loadsOf(this.line)[position];
      const [blocked, busy] = [perTime('blocked') / machines, perTime('busy') / machines];
      return { blocked, starved: Math.max(0, 1 - blocked - busy), level: perTime('waiting') };
    });
    return fromOneFlow(this.line, this.buffers[allocation], {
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

  private connect(stages: Address[]): void {
    const { kernel, line } = this;
    const { next, firstInput, nextInput } = routeOf(line);
    for (const [position, station] of line.stations.entries()) {
      const bytes = VECTOR_BYTES * (machineCount(station) - 1);
      const unfinished = kernel.allocate(bytes);
      kernel.write('Stage', stages[position], {
        next: stages[next[position]],
        firstInput: stages[firstInput[position]],
        nextInput: stages[nextInput[position]],
        transit: station.transit,
        firstStep: this.firstSteps[position],
        unfinished,
        unfinishedEnd: unfinished + bytes,
      });
    }
    if (line.pallets === null) return;
    const last = stages[stages.length - 1];
    kernel.write('Stage', stages[0], { palletsFrom: last });
    this.addRing(last, palletLag(line), palletLag(line));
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
