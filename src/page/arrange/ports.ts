import type { Columns } from './columns.js';
import type { Arrow, Size, Slot } from './geometry.js';
import type { ReturnArrow } from './returns.js';

// Arrows leave a box at its right and enter at its left, each at a height of its own, so that every head can be seen.

const SPACING = 12;
const CORNER = 7;

export type End = 'from' | 'to';

/** A box grows until its arrows have room. */
export function withRoomForPorts({ width, height }: Size, box: number, arrows: readonly Arrow[]): Size {
  const leaving = arrows.filter(({ from }) => from === box).length;
  const entering = arrows.filter(({ to }) => to === box).length;
  const most = Math.max(leaving, entering);
  return { width, height: most > 1 ? Math.max(height, 2 * CORNER + most * SPACING) : height };
}

/** The height at which each arrow meets the box at that end. */
export function portsAt(end: End, { boxes, forward }: Columns, returns: ReturnArrow[]): Map<Arrow, number> {
  // Of two returns on one side, the inner one takes the port nearer to the corner, so that they do not cross.
  const wishes = [
    ...returns.filter(({ side }) => side < 0).map(({ arrow }) => ({ arrow, y: Number.NEGATIVE_INFINITY })),
    ...forward
      .map(({ arrow, slots }) => ({ arrow, y: slots[end === 'from' ? 0 : slots.length - 1].y }))
      .sort((a, b) => a.y - b.y),
    ...returns
      .filter(({ side }) => side > 0)
      .map(({ arrow }) => ({ arrow, y: Number.POSITIVE_INFINITY }))
      .reverse(),
  ];
  const ports = new Map<Arrow, number>();
  for (const [index, box] of boxes.entries()) {
    const own = wishes.filter(({ arrow }) => arrow[end] === index);
    const wanted = own.map(({ y }) => y);
    for (const [i, y] of spread(wanted, box).entries()) ports.set(own[i].arrow, y);
  }
  return ports;
}

/** Each as near to its wish as the box and the others allow. */
function spread(wanted: number[], { y, height }: Slot & Size): number[] {
  const reach = height / 2 - CORNER;
  let highest = y - reach;
  return wanted.map((wish, i) => {
    const lowest = y + reach - SPACING * (wanted.length - 1 - i);
    const port = Math.max(highest, Math.min(lowest, wish));
    highest = port + SPACING;
    return port;
  });
}
