import { fold, linksAt } from './fold.js';
import type { Arrangement, Arrow, Size } from './geometry.js';
import { inOneRow, type Row } from './row.js';

// Lays a network out from left to right, in as few rows as can be read in its frame.

/** A drawing is shrunk this far before it takes another row. A plain chain loses less by being folded. */
const LEAST_SCALE = { chain: 0.85, network: 0.75 };
/** A fold moves this far from its ideal place to spare one link the turn. */
const DETOUR_PER_LINK = 120;

export function arrange(boxes: readonly Size[], arrows: readonly Arrow[], frame: Size): Arrangement {
  if (boxes.length === 0) return { width: 1, height: 1, boxes: [], routes: [] };
  const row = inOneRow(boxes, arrows);
  const scaleOf = ({ width, height }: Size): number => Math.min(frame.width / width, frame.height / height);
  const places = row.folds.map((x) => ({ x, links: linksAt(row, x).length }));
  const isChain = arrows.every(({ from, to }) => to === from + 1);
  const least = isChain ? LEAST_SCALE.chain : LEAST_SCALE.network;
  let best = fold(row, []);
  for (let rows = 2; rows <= places.length + 1 && scaleOf(best) < least; rows++) {
    const folded = fold(row, chooseFolds(row, places, rows));
    if (scaleOf(folded) > scaleOf(best)) best = folded;
    // Further rows would only make it taller.
    if (frame.height / folded.height < scaleOf(best)) break;
  }
  return best;
}

/** Rows of about the same length, which end where few links pass. */
function chooseFolds({ width }: Row, places: { x: number; links: number }[], rows: number): number[] {
  const folds: number[] = [];
  for (let left = rows; left > 1; left--) {
    const start = folds.at(-1) ?? 0;
    const ideal = start + (width - start) / left;
    const costOf = ({ x, links }: (typeof places)[number]): number =>
      Math.abs(x - ideal) + DETOUR_PER_LINK * links;
    const [next] = places.filter(({ x }) => x > start).sort((a, b) => costOf(a) - costOf(b));
    if (next) folds.push(next.x);
  }
  return folds;
}
