import { type Arrangement, type Point, type Rectangle, TRACK } from './geometry.js';
import type { Row } from './row.js';

// Folds a long row into several, like a text. Each link at a fold is drawn on, round the end of its row to the start of the next.

const MARGIN = 6;
/** Between a row and the links that run back under it. */
const CLEARANCE = 12;

/** The stretch of the long row from `left` to `right`, and how far it is moved. */
interface Stretch {
  left: number;
  right: number;
  shift: Point;
  /** The heights of the links that go on at its right end, from the top. */
  leaving: number[];
  /** Its lower edge, once it is moved. */
  bottom: number;
}

/** The heights at which links pass `x`, from the top. */
export function linksAt({ routes }: Row, x: number): number[] {
  return routes
    .flatMap(({ points }) => points.slice(1).filter((point, i) => point.x < x !== points[i].x < x))
    .map(({ y }) => y)
    .sort((a, b) => a - b);
}

export function fold(row: Row, folds: number[]): Arrangement {
  const stretches = stretchesOf(row, folds);
  const indexAt = ({ x }: Point): number => folds.filter((at) => at < x).length;
  function moved<Place extends Point>(place: Place): Place {
    const { shift } = stretches[indexAt(place)];
    return { ...place, x: place.x + shift.x, y: place.y + shift.y };
  }
  function turnsBetween(from: Point, to: Point): Point[] {
    if (to.x < from.x) return turnsBetween(to, from).reverse();
    const first = indexAt(from);
    return stretches
      .slice(first, indexAt(to))
      .flatMap((stretch, i) => turn(stretch, stretches[first + i + 1], from.y));
  }
  const ends = stretches.map(({ right, shift, leaving }) => right + shift.x + TRACK * leaving.length);
  return {
    width: Math.max(...ends) + MARGIN,
    height: stretches[stretches.length - 1].bottom + MARGIN,
    boxes: row.boxes.map(moved),
    routes: row.routes.map(({ label, points }) => ({
      label: moved(label),
      points: cornersOf(
        points.flatMap((point, i) => [...turnsBetween(points[i - 1] ?? point, point), moved(point)]),
      ),
    })),
  };
}

function stretchesOf(row: Row, folds: number[]): Stretch[] {
  const contents: Rectangle[] = [
    ...row.boxes,
    ...row.routes.flatMap(({ label, points }) => [
      label,
      ...points.map((point) => ({ ...point, width: 0, height: 0 })),
    ]),
  ];
  const passing = folds.map((x) => linksAt(row, x));
  const indent = MARGIN + TRACK * Math.max(0, ...passing.map(({ length }) => length));
  let top = MARGIN;
  return [0, ...folds].map((left, index) => {
    const right = folds[index] ?? row.width;
    const leaving = passing[index] ?? [];
    const heights = contents
      .filter(({ x }) => x >= left && x <= right)
      .flatMap(({ y, height }) => [y - height / 2, y + height / 2])
      .concat(leaving, passing[index - 1] ?? []);
    const shift = { x: indent - left, y: top - Math.min(...heights) };
    const bottom = Math.max(...heights) + shift.y;
    top = bottom + 2 * CLEARANCE + TRACK * Math.max(0, leaving.length - 1);
    return { left, right, shift, leaving, bottom };
  });
}

/** The topmost link turns outermost at the right and innermost at the left, so that none crosses another. */
function turn(upper: Stretch, lower: Stretch, y: number): Point[] {
  const above = upper.leaving.indexOf(y);
  const below = upper.leaving.length - 1 - above;
  const right = upper.right + upper.shift.x + TRACK * (below + 1);
  const level = upper.bottom + CLEARANCE + TRACK * below;
  const left = lower.left + lower.shift.x - TRACK * (above + 1);
  return [
    { x: right, y: y + upper.shift.y },
    { x: right, y: level },
    { x: left, y: level },
    { x: left, y: y + lower.shift.y },
  ];
}

/** Without the points in the middle of a level run. */
function cornersOf(points: Point[]): Point[] {
  return points.filter(({ y }, i) => points[i - 1]?.y !== y || points[i + 1]?.y !== y);
}
