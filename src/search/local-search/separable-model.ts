import { compareMerits, type Merit, type Objective, TOTALS, type Totals } from '../goal/objective.js';

// A candidate is a point, with a size for each buffer and perhaps some quantities. Growing and shrinking each of them
// alone gives a separable surrogate model of changing many at once, in which the best move can be sought at no cost.

/** What one step up or down did to the totals. Null where there is no room. */
export interface Axis {
  up: Totals | null;
  down: Totals | null;
  /** Steps that there is room for. */
  most: number;
  least: number;
}

/** A number of steps along each axis. */
export type Move = number[];

/** The nearby moves are all predicted, out to the distance that keeps them this few. */
const MOST_NEARBY = 5000;
const FURTHEST_NEARBY = 6;
/** On a long line, only the axes that gain most and least for their price take part. */
const MOST_AXES = 24;
const MOST_STEPS = 4;
/** The ratio of one step's effect to that of the step before. */
const DECAY = { least: 0.3, usual: 0.6, most: 0.95 };
/** Along a path, the gain changes ever more slowly, so each point tried is this much further than the last. */
const THINNING = 1.5;

export class SeparableModel {
  /** For each axis, the change of the totals after each number of steps, from −MOST_STEPS. */
  private readonly effects: (Totals | null)[][];
  private readonly active: number[];

  constructor(
    private readonly centre: Totals,
    axes: readonly Axis[],
    worth: (change: Totals) => number,
    private readonly isAllowed: (move: Move) => boolean,
  ) {
    this.effects = axes.map((axis) =>
      Array.from({ length: 2 * MOST_STEPS + 1 }, (_, i) => effectOf(axis, i - MOST_STEPS)),
    );
    const worths = axes.map(({ up, down }) => ((up ?? down) ? worth((up ?? down) as Totals) : Number.NaN));
    const sorted = [...axes.keys()]
      .filter((axis) => !Number.isNaN(worths[axis]))
      .sort((a, b) => worths[a] - worths[b]);
    this.active =
      sorted.length > MOST_AXES ? sorted.toSpliced(MOST_AXES / 2, sorted.length - MOST_AXES) : sorted;
  }

  /** The nearby moves that are predicted to gain most, among those that the budget allows. */
  nearby(objective: Objective, count: number, distance = this.reach()): Move[] {
    const found: (Merit & { move: Move })[] = [];
    this.visit(
      this.effects.map(() => 0),
      distance,
      objective,
      (move, merit) => found.push({ ...merit, move: [...move] }),
    );
    return found
      .sort(compareMerits)
      .slice(0, count)
      .map(({ move }) => move);
  }

  /** Points on the path that the model favours, one or two steps at a time. */
  path(objective: Objective): Move[] {
    const path: Move[] = [];
    let best = { ...objective.meritOf(this.centre), move: this.effects.map(() => 0) };
    while (path.length < MOST_STEPS * this.active.length) {
      const from = best.move;
      this.visit(from, 2, objective, (move, merit) => {
        if (compareMerits(merit, best) < 0) best = { ...merit, move: [...move] };
      });
      if (best.move === from) break;
      path.push(best.move);
    }
    return thinned(path);
  }

  private reach(): number {
    // moveCounts[d]: the moves over the axes so far that take d steps.
    let moveCounts = Array.from({ length: FURTHEST_NEARBY + 1 }, (_, steps) => Number(steps === 0));
    for (const _ of this.active)
      moveCounts = moveCounts.map(
        (own, steps) => own + 2 * moveCounts.slice(0, steps).reduce((a, b) => a + b, 0),
      );
    return Math.max(
      2,
      moveCounts.findLastIndex(
        (_, steps) => moveCounts.slice(0, steps + 1).reduce((a, b) => a + b) <= MOST_NEARBY,
      ),
    );
  }

  private visit(
    from: Move,
    distance: number,
    objective: Objective,
    onMove: (move: Move, merit: Merit) => void,
  ): void {
    const { effects, active } = this;
    const move = [...from];
    const at = (axis: number, steps: number): Totals | null => effects[axis][steps + MOST_STEPS] ?? null;
    const walk = (first: number, left: number, totals: Totals): void => {
      for (let next = first; next < active.length; next++) {
        const axis = active[next];
        for (let steps = -left; steps <= left; steps++) {
          const effect = steps === 0 ? null : at(axis, from[axis] + steps);
          if (!effect) continue;
          const reached = shifted(totals, effect, at(axis, from[axis]) as Totals);
          move[axis] = from[axis] + steps;
          if (reached.cost <= objective.budget + 1e-7 && reached.throughput > 0 && this.isAllowed(move))
            onMove(move, objective.meritOf(reached));
          if (Math.abs(steps) < left) walk(next + 1, left - Math.abs(steps), reached);
        }
        move[axis] = from[axis];
      }
    };
    walk(
      0,
      distance,
      from.reduce(
        (totals, steps, axis) => shifted(totals, at(axis, steps) as Totals, NO_CHANGE),
        this.centre,
      ),
    );
  }
}

const NO_CHANGE: Totals = { throughput: 0, wip: 0, leadTime: 0, cost: 0, upkeep: 0 };

function shifted(totals: Totals, plus: Totals, minus: Totals): Totals {
  return {
    throughput: totals.throughput + plus.throughput - minus.throughput,
    wip: totals.wip + plus.wip - minus.wip,
    leadTime: totals.leadTime + plus.leadTime - minus.leadTime,
    cost: totals.cost + plus.cost - minus.cost,
    upkeep: totals.upkeep + plus.upkeep - minus.upkeep,
    members: (totals.members ?? plus.members)?.map((_, at) =>
      shifted(memberOf(totals, at), memberOf(plus, at), memberOf(minus, at)),
    ),
  };
}

function memberOf({ members }: Totals, at: number): Totals {
  return members?.[at] ?? NO_CHANGE;
}

export function difference(totals: Totals, other: Totals): Totals {
  return shifted(NO_CHANGE, totals, other);
}

/** Prices add up, and all else has diminishing returns, by the ratio of the step up to the step down. */
function effectOf({ up, down, most, least }: Axis, steps: number): Totals | null {
  const first = steps > 0 ? up : down;
  if (steps === 0) return NO_CHANGE;
  if (!first || steps > most || steps < least) return null;
  const entries = TOTALS.map((total) => {
    const measured = up && down ? -up[total] / down[total] : Number.NaN;
    const usual = total === 'throughput' ? DECAY.usual : DECAY.most;
    const decay = measured > 0 ? Math.min(DECAY.most, Math.max(DECAY.least, measured)) : usual;
    const ratio = steps > 0 ? decay : 1 / decay;
    const times =
      total === 'cost' || total === 'upkeep' ? Math.abs(steps) : (1 - ratio ** Math.abs(steps)) / (1 - ratio);
    return [total, first[total] * times];
  });
  const members = first.members?.map((_, at) =>
    effectOf({ up: up && memberOf(up, at), down: down && memberOf(down, at), most, least }, steps),
  );
  return { ...Object.fromEntries(entries), members };
}

/** The first few points of a path, ever fewer after that, and its end. */
function thinned<T>(path: T[]): T[] {
  const kept: T[] = [];
  for (let length = 1; length < path.length; length = Math.ceil(length * THINNING))
    kept.push(path[length - 1]);
  return [...kept, ...path.slice(-1)];
}
