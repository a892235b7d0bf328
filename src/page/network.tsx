import { h, type VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import type { NetworkFacts } from '../report/line-facts.js';
import type { Point, Rectangle, Size } from './arrange/geometry.js';
import { arrange } from './arrange/index.js';
import { type Piece, piecesOf } from './pieces.js';

// One picture of the whole network. The style sheet fits it to its frame, and the workbench adds zoom and pan.

export const DRAWING_TAG = 'line-drawing';

/** The room that a drawing usually has. */
export const FRAMES = {
  report: { width: 860, height: 100_000 },
  editor: { width: 830, height: 540 },
  half: { width: 600, height: 540 },
};

const CORNER_RADIUS = 6;
const HEAD = { length: 9, halfWidth: 4.5 };

interface NetworkProps {
  line: NetworkFacts;
  stations: Piece[];
  links: Piece[];
  frame: Size;
}

export function Network({ line, stations, links, frame }: NetworkProps): VNode {
  const { boxes, arrows } = piecesOf(line, stations, links);
  // Laying out forty stations takes longer than a frame of the animation may.
  const shape = JSON.stringify([...boxes, ...arrows].map(({ kind, content, ...place }) => place));
  const placed = useMemo(() => arrange(boxes, arrows, frame), [shape, frame]);
  const width = Math.ceil(placed.width);
  const height = Math.ceil(placed.height);
  const style = {
    '--width': width,
    '--height': height,
    '--frame-width': frame.width,
    '--frame-height': frame.height,
  };
  const labels = arrows.map(({ kind, content }, i) => (
    <div class={`label ${kind}`} style={placeOf(placed.routes[i].label)}>
      {content}
    </div>
  ));
  return h(
    DRAWING_TAG,
    { style },
    <div class="scaled">
      <div class="network">
        <svg viewBox={`0 0 ${width} ${height}`} aria-hidden="true">
          {placed.routes.map(({ points }, i) => (
            <ArrowLine points={points} kind={arrows[i].kind} />
          ))}
        </svg>
        {/* For a screen reader, each box is followed by the labels of its links. */}
        {boxes.map(({ kind, content }, box) => [
          <div class={kind} style={placeOf(placed.boxes[box])}>
            {content}
          </div>,
          labels.filter((_, i) => arrows[i].from === box),
        ])}
      </div>
    </div>,
  ) as VNode;
}

function placeOf({ x, y, width, height }: Rectangle): Record<string, string> {
  return {
    left: `${(x - width / 2).toFixed(1)}px`,
    top: `${(y - height / 2).toFixed(1)}px`,
    width: `${width}px`,
    height: `${height}px`,
  };
}

const pair = ({ x, y }: Point): string => `${x.toFixed(1)},${y.toFixed(1)}`;

/** Every arrow enters its box from the left. */
function ArrowLine({ points, kind }: { points: Point[]; kind: string }): VNode {
  const tip = points[points.length - 1];
  const neck = { x: tip.x - HEAD.length, y: tip.y };
  const corners = points
    .slice(1, -1)
    .map(
      (corner, i) =>
        `L${pair(toward(corner, points[i]))}Q${pair(corner)} ${pair(toward(corner, points[i + 2]))}`,
    );
  return (
    <g class={kind}>
      <path class="line" d={`M${pair(points[0])}${corners.join('')}L${pair(neck)}`} />
      <path class="head" d={`M${pair(tip)}l${-HEAD.length},${-HEAD.halfWidth}v${2 * HEAD.halfWidth}z`} />
    </g>
  );
}

/** Where the rounding of a corner ends, on the way to the next point. */
function toward(corner: Point, next: Point): Point {
  const share = Math.min(0.5, CORNER_RADIUS / Math.hypot(next.x - corner.x, next.y - corner.y));
  return { x: corner.x + share * (next.x - corner.x), y: corner.y + share * (next.y - corner.y) };
}
