import { Graph, layout } from '@dagrejs/dagre';
import type { Arrow, Point, Size, Slot } from './geometry.js';

// Dagre puts the boxes into columns, and finds each forward arrow a free slot in every column that it passes.

export interface ForwardArrow {
  arrow: Arrow;
  label: Slot;
  /** One for each column between its two boxes. */
  slots: Slot[];
}

export interface Columns {
  boxes: (Slot & Size)[];
  forward: ForwardArrow[];
}

/** Widths are settled later. With these two, dagre's x only counts the columns. */
const NOMINAL_WIDTH = 1;
const COLUMN_STEP = 2;

export function intoColumns(sizes: readonly Size[], arrows: readonly Arrow[]): Columns {
  const graph = new Graph({ multigraph: true });
  graph.setGraph({ rankdir: 'LR', ranksep: COLUMN_STEP, nodesep: 16, edgesep: 12 });
  for (const [index, { height }] of sizes.entries())
    graph.setNode(String(index), { width: NOMINAL_WIDTH, height });
  const edges = arrows.map(({ from, to, height, weight }, index) => {
    const edge = { v: String(from), w: String(to), name: String(index) };
    graph.setEdge(edge, { width: NOMINAL_WIDTH, height, weight, labelpos: 'c' });
    return edge;
  });
  layout(graph);
  // Dagre puts a station's first link lowest, and people read from the top.
  const slotAt = ({ x, y }: Point): Slot => ({ column: Math.floor(x / COLUMN_STEP), y: -y });
  return {
    boxes: sizes.map((size, index) => ({ ...size, ...slotAt(graph.node(String(index))) })),
    forward: edges.map((edge, index) => {
      const placed = graph.edge(edge);
      return { arrow: arrows[index], label: slotAt(placed), slots: placed.points.slice(1, -1).map(slotAt) };
    }),
  };
}

/** All that takes room: boxes, labels, and arrows that pass. */
export function contentsOf({ boxes, forward }: Columns): (Slot & Size)[] {
  return [
    ...boxes,
    ...forward.map(({ arrow: { width, height }, label }) => ({ ...label, width, height })),
    ...forward.flatMap(({ slots }) => slots.map((slot) => ({ ...slot, width: 0, height: 0 }))),
  ];
}
