import { type Columns, contentsOf } from './columns.js';
import type { Arrow, Size, Slot } from './geometry.js';

// An arrow that leads back runs above or below all that it passes, at a level of its own.

const ABOVE = -1;
const BELOW = 1;
type Side = typeof ABOVE | typeof BELOW;
const CLEARANCE = { line: 14, label: 6 };

export interface ReturnArrow {
  arrow: Arrow;
  side: Side;
  /** The arrow runs at the level of its label. */
  label: Slot;
}

/** Short ones come first, and lie inside the longer ones. */
export function placeReturns(columns: Columns, arrows: readonly Arrow[]): ReturnArrow[] {
  const { boxes } = columns;
  const contents = contentsOf(columns);
  const lengthOf = ({ from, to }: Arrow): number => Math.abs(boxes[from].column - boxes[to].column);
  const placed: ReturnArrow[] = [];
  for (const arrow of arrows.toSorted((a, b) => lengthOf(a) - lengthOf(b))) {
    const ends = [boxes[arrow.from], boxes[arrow.to]];
    const side = crossings(ends, ABOVE, contents) < crossings(ends, BELOW, contents) ? ABOVE : BELOW;
    const first = Math.min(ends[0].column, ends[1].column);
    const last = Math.max(ends[0].column, ends[1].column);
    const column = Math.floor((first + last) / 2);
    const reaches = contents
      .filter((other) => other.column >= first && other.column <= last)
      .map((other) => {
        const room = other.column === column ? arrow.height / 2 + CLEARANCE.label : 0;
        return side * other.y + other.height / 2 + Math.max(room, CLEARANCE.line);
      });
    const y = side * Math.max(...reaches);
    for (let passed = first; passed <= last; passed++)
      contents.push({ column: passed, y, width: 0, height: passed === column ? arrow.height : 0 });
    placed.push({ arrow, side, label: { column, y } });
  }
  return placed;
}

/** How much lies between an arrow's two boxes and that side of the drawing. */
function crossings(ends: Slot[], side: Side, contents: (Slot & Size)[]): number {
  return ends.flatMap((end) =>
    contents.filter(({ column, y }) => column === end.column && side * y > side * end.y),
  ).length;
}
