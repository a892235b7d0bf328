import { contentsOf, intoColumns } from './columns.js';
import {
  type Arrow,
  type Point,
  type Rectangle,
  type Route,
  type Size,
  type Slot,
  TRACK,
} from './geometry.js';
import { type End, portsAt, withRoomForPorts } from './ports.js';
import { placeReturns } from './returns.js';

// The network in one row. An arrow is level within a column and changes its height only between two, where nothing stands.

/** Room in front of a box for the heads of its arrows. */
const HEAD = 14;
const PADDING = 3;
/** The width of a slope for each unit of its height, which keeps slopes side by side apart. */
const SLOPE = { run: 0.4, least: 8 };

export interface Row {
  width: number;
  boxes: Rectangle[];
  routes: Route[];
  /** The places at which it can be folded: only level arrows pass there. */
  folds: number[];
}

/** From left to right. Return arrows rise and fall between `entry` and `left`, and between `right` and `exit`. */
interface Edges {
  entry: number;
  left: number;
  right: number;
  exit: number;
}

export function inOneRow(sizes: readonly Size[], arrows: readonly Arrow[]): Row {
  const columns = intoColumns(
    sizes.map((size, box) => withRoomForPorts(size, box, arrows)),
    arrows.filter(({ leadsBack }) => !leadsBack),
  );
  const returns = placeReturns(
    columns,
    arrows.filter(({ leadsBack }) => leadsBack),
  );
  const ports = { from: portsAt('from', columns, returns), to: portsAt('to', columns, returns) };
  const portOf = (arrow: Arrow, end: End): Slot => ({
    column: columns.boxes[arrow[end]].column,
    y: ports[end].get(arrow) as number,
  });
  const returnsAt = (column: number, end: End): Arrow[] =>
    returns.map(({ arrow }) => arrow).filter((arrow) => portOf(arrow, end).column === column);
  const paths = columns.forward.map(({ arrow, slots }) => [
    portOf(arrow, 'from'),
    ...slots,
    portOf(arrow, 'to'),
  ]);
  // In a folded drawing, the label of a return may stand in the column where it starts.
  const labels = returns.flatMap(({ arrow, label }) =>
    [label, portOf(arrow, 'from')].map((slot) => ({ ...slot, width: arrow.width, height: arrow.height })),
  );
  const edges = edgesOf([...contentsOf(columns), ...labels], paths, returnsAt);

  const rectangleAt = ({ column, y }: Slot, { width, height }: Size): Rectangle => ({
    x: (edges[column].left + edges[column].right) / 2,
    y,
    width,
    height,
  });
  const boxes = columns.boxes.map((box) => rectangleAt(box, box));
  const routes = new Map<Arrow, Route>();
  function connect(arrow: Arrow, label: Slot, between: Point[]): void {
    const start = { x: boxes[arrow.from].x + boxes[arrow.from].width / 2, y: portOf(arrow, 'from').y };
    const tip = { x: boxes[arrow.to].x - boxes[arrow.to].width / 2, y: portOf(arrow, 'to').y };
    const points = [start, ...between, tip];
    routes.set(arrow, { label: rectangleAt(label, arrow), points, leadsBack: arrow.leadsBack });
  }
  for (const [index, { arrow, label }] of columns.forward.entries()) {
    const levels = paths[index].flatMap(({ column, y }) => [
      { x: edges[column].entry, y },
      { x: edges[column].exit, y },
    ]);
    connect(arrow, label, levels.slice(1, -1));
  }
  for (const { arrow, label } of returns) {
    const from = portOf(arrow, 'from');
    const to = portOf(arrow, 'to');
    const out = edges[from.column].right + TRACK * (returnsAt(from.column, 'from').indexOf(arrow) + 1);
    const back = edges[to.column].left - HEAD - TRACK * returnsAt(to.column, 'to').indexOf(arrow);
    connect(arrow, label, [
      { x: out, y: from.y },
      { x: out, y: label.y },
      { x: back, y: label.y },
      { x: back, y: to.y },
    ]);
  }
  return {
    width: edges[edges.length - 1].exit,
    boxes,
    routes: arrows.map((arrow) => routes.get(arrow) as Route),
    folds: edges.filter((_, column) => column > 0 && holdsBoxes(column)).map(({ entry }) => entry + 1),
  };
}

const holdsBoxes = (column: number): boolean => column % 2 === 0;

function edgesOf(
  contents: (Slot & Size)[],
  paths: Slot[][],
  returnsAt: (column: number, end: End) => Arrow[],
): Edges[] {
  const count = 1 + contents.reduce((last, { column }) => Math.max(last, column), 0);
  const widths = new Array<number>(count).fill(0);
  for (const { column, width } of contents) widths[column] = Math.max(widths[column], width);
  const rises = new Array<number>(count).fill(0);
  for (const path of paths)
    for (const [before, { column, y }] of path.slice(1).entries())
      rises[column] = Math.max(rises[column], Math.abs(y - path[before].y));

  let exit = 0;
  return widths.map((width, column) => {
    const entry = exit + (rises[column] > 0 ? Math.max(SLOPE.least, SLOPE.run * rises[column]) : 0);
    const entering = returnsAt(column, 'to').length;
    const hasHeads = holdsBoxes(column) && column + entering > 0;
    const left = entry + TRACK * entering + (hasHeads ? HEAD : PADDING);
    const right = left + width;
    exit = right + TRACK * returnsAt(column, 'from').length + PADDING;
    return { entry, left, right, exit };
  });
}
