import type { Alternative, Rated } from './protocol.js';
import { compareAllocations } from './space.js';

/** Warm starts move a result by less than this share, so a smaller difference is a tie. */
export const TIE = 2e-6;

/** Best first. Among those tied with the best, the fixed rule decides. */
export function rank<T extends Pick<Rated, 'buffers' | 'throughput'>>(rated: readonly T[]): T[] {
  const sorted = rated.toSorted(
    (a, b) => b.throughput - a.throughput || compareAllocations(a.buffers, b.buffers),
  );
  const tied = sorted.filter(({ throughput }) => throughput >= sorted[0].throughput * (1 - TIE));
  return [...tied.sort((a, b) => compareAllocations(a.buffers, b.buffers)), ...sorted.slice(tied.length)];
}

export function asAlternative(other: Rated, winner: Rated, lossHalfWidth: number | null): Alternative {
  const { buffers, settings, throughput, halfWidth } = other;
  const loss = 1 - throughput / winner.throughput;
  return {
    buffers,
    settings,
    throughput,
    halfWidth,
    loss,
    lossHalfWidth,
    tied: loss <= TIE + (lossHalfWidth ?? 0),
  };
}
