const WORDS = [
  'saw',
  'OP120',
  'Wärmebehandlungsofen',
  'WWW MMM',
  'leak test',
  '最終検査',
  'Шлифовка',
  'x'.repeat(40),
];

export function randomName(random) {
  const words = Array.from({ length: 1 + Math.floor(4 * random() ** 3) }, () => random());
  return words.map((share) => WORDS[Math.floor(WORDS.length * share ** 2)]).join(' ');
}

/** Any graph that the editor can hold: with lanes, cycles, double links, links to a station itself, and loose parts. */
export function randomDrawnLine(random) {
  const below = (count) => Math.floor(random() * count);
  const count = 1 + below(random() < 0.2 ? 40 : 12);
  const stations = Array.from({ length: count }, () => ({
    name: randomName(random),
    mean: 1 + below(300),
    machines: 1 + below(2),
  }));
  const links = [];
  for (let to = 1; to < count; to++)
    if (random() < 0.95) links.push({ from: Math.max(0, to - 1 - below(random() < 0.3 ? 4 : 1)), to });
  for (let more = below(2 + count / 2); more > 0; more--)
    links.push({ from: below(count), to: below(count), share: 0.08, priority: random() < 0.5 });
  const exits = [{ from: below(count), share: 0.1 }, { from: count - 1 }].slice(below(2));
  const loops = Array.from({ length: below(4) }, () => ({
    name: random() < 0.5 ? 'carriers' : randomName(random),
    from: below(count),
    to: below(count),
    count: 12,
    stations: [],
  }));
  return { stations, links, exits, loops, bottleneckIndex: below(count), timeUnit: 's' };
}

/** All that is wrong with a drawing's geometry, in words. */
export function faultsOf({ width, height, boxes, routes }, arrows) {
  const faults = [];
  const rectangles = [...boxes, ...routes.map(({ label }) => label)];
  const page = { x: width / 2, y: height / 2, width, height };
  for (const [i, one] of rectangles.entries()) {
    if (!isInside(one, page)) faults.push(`rectangle ${i} is off the page`);
    if (rectangles.slice(0, i).some((other) => overlap(one, other))) faults.push(`rectangle ${i} overlaps`);
  }
  for (const [i, route] of routes.entries()) {
    const { points, label } = route;
    const own = segmentsOf(route);
    const tip = points.at(-1);
    if (!points.every((point) => isInside(point, page))) faults.push(`link ${i} is off the page`);
    if (!isOnSide(points[0], boxes[arrows[i].from], 1) || !isOnSide(tip, boxes[arrows[i].to], -1))
      faults.push(`link ${i} has a loose end`);
    if (points.at(-2).y !== tip.y || tip.x - points.at(-2).x < 10)
      faults.push(`link ${i} has no room for a head`);
    if (!own.some((segment) => distanceTo(label, segment) < 0.01)) faults.push(`link ${i} misses its label`);
    if (rectangles.some((other) => other !== label && own.some((segment) => crosses(segment, other))))
      faults.push(`link ${i} crosses a station or a label`);
    for (const [j, other] of routes.entries()) {
      if (j === i) continue;
      const theirs = segmentsOf(other);
      if (own.some((one) => theirs.some((two) => runsAlong(one, two)))) faults.push(`link ${i} runs on ${j}`);
      if (theirs.some((segment) => distanceTo({ x: tip.x - 4, y: tip.y }, segment) < 8))
        faults.push(`link ${j} hides the head of ${i}`);
    }
  }
  return faults;
}

const segmentsOf = ({ points }) => points.slice(1).map((point, i) => [points[i], point]);

const isInside = ({ x, y, width = 0, height = 0 }, outer) =>
  2 * Math.abs(x - outer.x) + width <= outer.width && 2 * Math.abs(y - outer.y) + height <= outer.height;

const overlap = (a, b) =>
  2 * Math.abs(a.x - b.x) < a.width + b.width && 2 * Math.abs(a.y - b.y) < a.height + b.height;

const isOnSide = ({ x, y }, box, sign) =>
  Math.abs(x - box.x - (sign * box.width) / 2) < 0.01 && Math.abs(y - box.y) < box.height / 2;

/** Clips the segment to the rectangle's inside, one axis after the other. */
function crosses([from, to], { x, y, width, height }) {
  let first = 0;
  let last = 1;
  for (const [start, step, reach] of [
    [from.x - x, to.x - from.x, width / 2 - 0.01],
    [from.y - y, to.y - from.y, height / 2 + 2],
  ]) {
    const ends = [(-reach - start) / step, (reach - start) / step];
    first = Math.max(first, Math.min(...ends));
    last = Math.min(last, Math.max(...ends));
  }
  return first < last;
}

function distanceTo({ x, y }, [from, to]) {
  const dx = to.x - from.x;
  const dy = to.y - from.y;
  const along = Math.max(0, Math.min(1, ((x - from.x) * dx + (y - from.y) * dy) / (dx * dx + dy * dy)));
  return Math.hypot(from.x + along * dx - x, from.y + along * dy - y);
}

/** Two links may cross, but not lie within three pixels of each other at under three degrees. */
function runsAlong(one, other) {
  const angleOf = ([from, to]) => Math.atan2(to.y - from.y, to.x - from.x);
  const isParallel = Math.abs(Math.sin(angleOf(one) - angleOf(other))) < Math.sin(Math.PI / 60);
  return isParallel && one.some((end) => distanceTo(end, other) < 3);
}
