import { type Allocation, costOf, roundCost, type Space, withinLimits } from './space.js';

// A line that already stands changes by whole sections, and in few places.

export interface Standing {
  today: Allocation;
  /** One for each buffer. */
  section: readonly number[];
  maxChanges: number;
}

function changedGaps({ today }: Standing, buffers: Allocation): number[] {
  return [...buffers.keys()].filter((gap) => buffers[gap] !== today[gap]);
}

export function canBuild(standing: Standing, buffers: Allocation): boolean {
  const { today, section, maxChanges } = standing;
  const changed = changedGaps(standing, buffers);
  return (
    changed.length <= maxChanges && changed.every((gap) => (buffers[gap] - today[gap]) % section[gap] === 0)
  );
}

/** Narrowed to the sizes that whole sections give. */
export function inSections(space: Space, { today, section }: Standing): Space {
  const rounded = (sizes: Allocation, round: (sections: number) => number): number[] =>
    sizes.map((size, gap) => today[gap] + section[gap] * round((size - today[gap]) / section[gap]));
  return { ...space, min: rounded(space.min, Math.ceil), max: rounded(space.max, Math.floor) };
}

/**
 * Something like `wanted` that can be built for `money`, if its largest changes allow that. `space` is in sections.
 * A buffer that stands outside its limits must be among those that change.
 */
export function nearestBuilt(
  space: Space,
  standing: Standing,
  wanted: Allocation,
  money: number,
): Allocation {
  const { today, section, maxChanges } = standing;
  const urge = (gap: number): number =>
    withinLimits(space, today[gap], gap) === today[gap]
      ? Math.abs(wanted[gap] - today[gap]) * space.cost[gap]
      : Number.MAX_VALUE;
  const changed = [...today.keys()].sort((a, b) => urge(b) - urge(a)).slice(0, maxChanges);
  const built = today.map((size, gap) =>
    changed.includes(gap)
      ? withinLimits(space, size + section[gap] * Math.round((wanted[gap] - size) / section[gap]), gap)
      : size,
  );
  for (const gap of changed.toSorted((a, b) => built[b] - wanted[b] - (built[a] - wanted[a]))) {
    const excess = roundCost((costOf(space, built) - money) / (section[gap] * space.cost[gap]));
    if (excess > 0) built[gap] = withinLimits(space, built[gap] - section[gap] * Math.ceil(excess), gap);
  }
  return built;
}

/** `buffers` with the change at one buffer taken back, and as much money added or saved at one that had none. */
export function relocations(
  space: Space,
  standing: Standing,
  buffers: Allocation,
  money: number,
): Allocation[] {
  const { today } = standing;
  const changed = changedGaps(standing, buffers);
  const others = [...today.keys()].filter((gap) => !changed.includes(gap));
  return changed.flatMap((from) =>
    others.map((to) => {
      const places = ((buffers[from] - today[from]) * space.cost[from]) / space.cost[to];
      return nearestBuilt(
        space,
        standing,
        buffers.with(from, today[from]).with(to, today[to] + places),
        money,
      );
    }),
  );
}

/** Everything that can be built for `money`, or null if that is more than `most` layouts. */
export function allBuilt(space: Space, standing: Standing, money: number, most: number): Allocation[] | null {
  const { today, section, maxChanges } = standing;
  const found: Allocation[] = [];
  // With the buffers from `gap` on at their least, nothing can be cheaper.
  const isAffordable = (head: number[]): boolean =>
    costOf(space, [...head, ...space.min.slice(head.length)]) <= money;
  let visits = 0;
  function extend(head: number[], changes: number): boolean {
    const gap = head.length;
    if (gap === today.length) return found.push(head) <= most;
    const isFree = changes < maxChanges;
    const [first, last] = isFree
      ? [space.min[gap], space.max[gap]]
      : [Math.max(space.min[gap], today[gap]), Math.min(space.max[gap], today[gap])];
    for (let size = first; size <= last && isAffordable([...head, size]); size += section[gap])
      if (++visits > most * today.length || !extend([...head, size], changes + Number(size !== today[gap])))
        return false;
    return true;
  }
  return extend([], 0) ? found : null;
}
