import { type Arrangement, type Point, type Rectangle, type Route, TRACK } from './geometry.js';
import type { Row } from './row.js';

// Folds a long row into several, like a text. A link at a fold is drawn on, round the end of its row to the start of the next.
// A return to another row takes a shortcut instead, along the left margin.

const MARGIN = 6;
/** Between a row and the links that run above or below it. */
const CLEARANCE = 12;

/** The stretch of the long row from `left` to `right`, and how far it is moved. */
interface Stretch {
  left: number;
  right: number;
  shift: Point;
  /** The heights of the links that go on at its right end, from the top. */
  leaving: number[];
  /** The height at which each shortcut that starts or ends in it runs to the margin. */
  levels: Map<Route, number>;
  /** Its lower edge, once it is moved. */
  bottom: number;
}

/** The heights at which forward links pass `x`, from the top. */
export function linksAt({ routes }: Row, x: number): number[] {
  return routes
    .filter(({ leadsBack }) => !leadsBack)
    .flatMap(({ points }) => points.slice(1).filter((point, i) => point.x < x !== points[i].x < x))
    .map(({ y }) => y)
    .sort((a, b) => a - b);
}

export function fold(row: Row, folds: number[]): Arrangement {
  const indexAt = ({ x }: Pick<Point, 'x'>): number => folds.filter((at) => at < x).length;
  const shortcuts = row.routes
    .filter((route) => route.leadsBack && indexAt(startOf(route)) !== indexAt(tipOf(route)))
    .sort((a, b) => spanOf(a) - spanOf(b));
  const stretches = stretchesOf(row, folds, shortcuts);

  function moved<Place extends Point>(place: Place): Place {
    const { shift } = stretches[indexAt(place)];
    return { ...place, x: place.x + shift.x, y: place.y + shift.y };
  }
  function turnsBetween(from: Point, to: Point): Point[] {
    const first = indexAt(from);
    return stretches
      .slice(first, indexAt(to))
      .flatMap((stretch, i) => turn(stretch, stretches[first + i + 1], from.y));
  }
  function roundTheEnds(route: Route): Route {
    const points = route.points.flatMap((point, i) => [
      ...turnsBetween(route.points[i - 1] ?? point, point),
      moved(point),
    ]);
    return { ...route, label: moved(route.label), points: cornersOf(points) };
  }
  function alongTheMargin(route: Route): Route {
    const [start, out, , , back, tip] = route.points;
    const onLevel = ({ x }: Point): Point =>
      moved({ x, y: stretches[indexAt({ x })].levels.get(route) as number });
    const margin = MARGIN + TRACK * (shortcuts.length - 1 - shortcuts.indexOf(route));
    const source = row.boxes.find((box) => box.x + box.width / 2 === start.x) as Rectangle;
    const arrival = stretches[indexAt(tip)].levels.has(route) ? [onLevel(back), moved(back)] : [];
    arrival.push(moved(tip));
    const points = [
      moved(start),
      moved(out),
      onLevel(out),
      { x: margin, y: onLevel(out).y },
      { x: margin, y: arrival[0].y },
      ...arrival,
    ];
    return { ...route, label: { ...route.label, ...onLevel(source) }, points };
  }
  const ends = stretches.map(({ right, shift, leaving }) => right + shift.x + TRACK * leaving.length);
  return {
    width: Math.max(...ends) + MARGIN,
    height: stretches[stretches.length - 1].bottom + MARGIN,
    boxes: row.boxes.map(moved),
    routes: row.routes.map((route) =>
      shortcuts.includes(route) ? alongTheMargin(route) : roundTheEnds(route),
    ),
  };
}

const startOf = ({ points }: Route): Point => points[0];
const tipOf = ({ points }: Route): Point => points[points.length - 1];
const spanOf = (route: Route): number => Math.abs(startOf(route).x - tipOf(route).x);

function stretchesOf(row: Row, folds: number[], shortcuts: Route[]): Stretch[] {
  const contents: Rectangle[] = [
    ...row.boxes,
    ...row.routes
      .filter((route) => !shortcuts.includes(route))
      .flatMap(({ label, points }) => [label, ...points.map((point) => ({ ...point, width: 0, height: 0 }))]),
  ];
  const passing = folds.map((x) => linksAt(row, x));
  const indent = MARGIN + TRACK * (shortcuts.length + Math.max(0, ...passing.map(({ length }) => length)));
  let free = MARGIN;
  return [0, ...folds].map((left, index) => {
    const right = folds[index] ?? row.width;
    const leaving = passing[index] ?? [];
    const isInside = ({ x }: Point): boolean => x >= left && x <= right;
    const heights = contents
      .filter(isInside)
      .flatMap(({ y, height }) => [y - height / 2, y + height / 2])
      .concat(leaving, passing[index - 1] ?? []);
    // A shortcut to the first column comes straight from the margin.
    const firstColumn = Math.min(...row.boxes.filter(isInside).map(({ x }) => x));
    const own = shortcuts.filter(
      (route) => isInside(startOf(route)) || (isInside(tipOf(route)) && tipOf(route).x > firstColumn),
    );
    const { levels, top, bottom } = addLevels(heights, own, isInside);
    const shift = { x: indent - left, y: free - top };
    free = bottom + shift.y + 2 * CLEARANCE + TRACK * Math.max(0, leaving.length - 1);
    return { left, right, shift, leaving, levels, bottom: bottom + shift.y };
  });
}

/** Stacks the shortcuts of a stretch above and below its contents, each on the side that it had in the long row. */
function addLevels(
  heights: number[],
  shortcuts: Route[],
  isInside: (point: Point) => boolean,
): { levels: Map<Route, number>; top: number; bottom: number } {
  const levels = new Map<Route, number>();
  let top = Math.min(...heights);
  let bottom = Math.max(...heights);
  for (const route of shortcuts) {
    const height = isInside(startOf(route)) ? route.label.height : 0;
    if (route.label.y < startOf(route).y) {
      top -= CLEARANCE + height;
      levels.set(route, top + height / 2);
    } else {
      bottom += CLEARANCE + height;
      levels.set(route, bottom - height / 2);
    }
  }
  return { levels, top, bottom };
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
