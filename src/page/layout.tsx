import type { ComponentChildren, VNode } from 'preact';
import { givenTime, plural, type TimeUnit } from '../report/format.js';
import { type NetworkFacts, ruleText } from '../report/line-facts.js';
import { measureText, type Unit } from '../report/sizes.js';
import type { BestSummary, Summary } from '../report/summary.js';
import { bufferPlace } from '../solver/model/links.js';
import { PALLETS } from '../solver/model/loops.js';
import type { StationFacts } from '../solver/types.js';
import { type Arrow, arrange, type Point, type Size } from './arrange.js';
import { COLOURS, Legend } from './colours.js';

/** Up to this size a buffer is drawn place by place; beyond it, as a bar. */
const MOST_PLACES_DRAWN = 12;
/** More machines than this are only counted. */
const MOST_MACHINES_DRAWN = 6;
const STATION = { width: 92, line: 15, frame: 12, letters: 10, mostLines: 4 };
const LABEL = { width: 60, line: 15, bar: 42, letter: 9, measure: 6 };
/** Faster machines are known by their speeds. */
const FAST_SECONDS = 2;
const EXIT: Size = { width: 36, height: 20 };
const SPLITS: Record<string, string> = {
  first: 'first free',
  turn: 'free in turn',
  alternate: 'strict turns',
  all: 'taken apart',
};

export interface DrawnLine extends NetworkFacts {
  stations: StationFacts[];
  bottleneckIndex: number;
  timeUnit: TimeUnit;
  sizeUnit?: Unit;
  /** By station. */
  opNumbers?: (string | null)[];
}

export interface DrawnBuffers {
  label: string;
  colour: string;
  buffers: readonly number[];
}

type Piece<Shape> = Shape & { kind: string; content: ComponentChildren };

/** Today's buffers above the recommended. */
export function Layout({ summary, best }: { summary: Summary; best: BestSummary }): VNode {
  const { baseline } = summary;
  const layouts = [
    ...(baseline ? [{ label: 'Today', colour: COLOURS.grey, buffers: baseline.buffers }] : []),
    { label: best.final ? 'Recommended' : 'Best so far', colour: COLOURS.blue, buffers: best.buffers },
  ];
  return <LineDiagram line={summary} layouts={layouts} />;
}

interface DiagramProps {
  line: DrawnLine;
  layouts: DrawnBuffers[];
  /** The size of the longest bar, for drawings that stand side by side. */
  largest?: number;
  /** What lies over a station, to pick it by. */
  cover?(position: number): VNode;
}

/** The line with its buffers. It wraps like text, so any length fits. */
export function LineDiagram({ line, layouts, largest: shared = 1, cover }: DiagramProps): VNode {
  const { stations, loops } = line;
  const largest = Math.max(1, shared, ...layouts.flatMap(({ buffers }) => buffers));
  // A last station that only ends the line needs no mark for that.
  const exits = line.exits.filter(
    ({ from }) => from < stations.length - 1 || line.links.some((link) => link.from === from),
  );
  const boxes: Piece<Size>[] = [
    ...stations.map((_, position) => stationBox(line, position, cover?.(position))),
    ...exits.map(() => ({ ...EXIT, kind: 'exit', content: 'out' })),
  ];
  const arrows: Piece<Arrow>[] = [
    ...linkArrows(line, layouts),
    ...exits.map((exit, i) => ({
      ...labelled('link', [ruleText(exit)]),
      from: exit.from,
      to: stations.length + i,
      leadsBack: false,
      weight: 2,
    })),
    ...loops.map(({ name, from, to, count }) => ({
      ...labelled('return', [`${count} ${name}`]),
      ...{ from: to ?? line.exits[line.exits.length - 1].from, to: from, leadsBack: true, weight: 1 },
    })),
  ];
  const placed = arrange(boxes, arrows);
  const pieces = [
    ...boxes.map((box, i) => ({ ...box, ...pick(placed.boxes[i]) })),
    ...arrows.map((arrow, i) => ({ ...arrow, ...placed.arrows[i].label, kind: `label ${arrow.kind}` })),
  ];

  return (
    <figure
      class={`layout${largest <= MOST_PLACES_DRAWN ? ' counted' : ''}`}
      style={{ '--largest': largest }}
    >
      <Legend
        entries={layouts.map(({ label, colour }) => [
          `${label}: ${line.sizeUnit ? 'size of' : 'places in'} the buffer`,
          colour,
        ])}
      />
      <div class="slices">
        {placed.slices.map(({ left, right }) => (
          <div style={{ width: `${right - left}px`, height: `${placed.height}px` }}>
            <svg viewBox={`${left} 0 ${right - left} ${placed.height}`} aria-hidden="true">
              {placed.arrows.map(
                ({ points }, i) =>
                  points.some(({ x }) => x >= left) &&
                  points.some(({ x }) => x <= right) && <Way points={points} kind={arrows[i].kind} />,
              )}
            </svg>
            {pieces
              .filter(({ x }) => x >= left && x < right)
              .map(({ x, y, width, height, kind, content }) => (
                <div
                  class={kind}
                  style={{
                    left: `${x - left - width / 2}px`,
                    top: `${y - height / 2}px`,
                    width: `${width}px`,
                    height: `${height}px`,
                  }}
                >
                  {content}
                </div>
              ))}
          </div>
        ))}
      </div>
      {loops.map(({ name, from, to, count, places }) => (
        <p class="loop">
          {name === PALLETS ? plural(count, 'pallet') : `${count} ${name}`} from{' '}
          {to === null && line.exits.length > 1 ? 'the end' : stations[to ?? line.exits[0].from].name} back to{' '}
          {stations[from].name}
          {places !== null && `, with ${plural(places, 'place')} on the way`}, through the shaded stations
        </p>
      ))}
    </figure>
  );
}

const pick = ({ x, y }: Point): Point => ({ x, y });

function Way({ points, kind }: { points: Point[]; kind: string }): VNode {
  const [before, tip] = points.slice(-2);
  const degrees = (Math.atan2(tip.y - before.y, tip.x - before.x) * 180) / Math.PI;
  return (
    <g class={kind}>
      <polyline points={points.map(({ x, y }) => `${x.toFixed(1)},${y.toFixed(1)}`).join(' ')} />
      <path
        d="M0,0 -8,-4 -8,4z"
        transform={`translate(${tip.x.toFixed(1)} ${tip.y.toFixed(1)}) rotate(${degrees.toFixed(0)})`}
      />
    </g>
  );
}

/** Buffers stand above the arrow, and notes below it. */
function labelled(kind: string, notes: string[], buffers: VNode[] = []): Piece<Size> {
  const shown = notes.filter(Boolean);
  const lines = Math.max(shown.length, buffers.length);
  const content = [
    <div class="buffer">{buffers}</div>,
    <small title={shown.join(', ')}>
      {shown.map((note) => (
        <span class="note">{note}</span>
      ))}
    </small>,
  ];
  return { kind, width: LABEL.width, height: 2 * LABEL.line * Math.max(lines, 0.5), content };
}

function linkArrows(line: DrawnLine, layouts: DrawnBuffers[]): Piece<Arrow>[] {
  const backward = linksBack(line);
  return line.links.map((link, index) => {
    const texts = layouts.map(({ buffers: sizes }) =>
      line.sizeUnit ? measureText(sizes[index], index, line.sizeUnit) : String(sizes[index]),
    );
    const buffers = layouts.map(({ label, colour, buffers: sizes }, layout) => (
      <div
        class={layout > 0 && sizes[index] === layouts[0].buffers[index] ? 'same' : undefined}
        title={`${label}, ${bufferPlace(line, index)}`}
      >
        <i style={{ '--size': sizes[index], '--colour': colour }} />
        <span>{texts[layout]}</span>
      </div>
    ));
    const notes = [ruleText(link), link.transit ? givenTime(link.transit, line.timeUnit) : ''];
    const leadsBack = backward.has(index);
    return {
      ...labelled('link', notes, buffers),
      width: Math.max(
        LABEL.width,
        ...texts.map(
          ({ length }) => LABEL.bar + LABEL.letter * Math.max(length, line.sizeUnit ? LABEL.measure : 2),
        ),
      ),
      from: link.from,
      to: link.to,
      leadsBack,
      weight: leadsBack ? 1 : (link.share ?? 1) < 0.5 ? 3 : 8,
    };
  });
}

/** Those that close a cycle, on a walk from where parts begin. */
function linksBack({ stations, links }: DrawnLine): Set<number> {
  const [found, seen, open] = [new Set<number>(), new Set<number>(), new Set<number>()];
  function walk(position: number): void {
    if (seen.has(position)) return;
    seen.add(position);
    open.add(position);
    for (const [index, { from, to }] of links.entries()) {
      if (from !== position) continue;
      if (open.has(to)) found.add(index);
      else walk(to);
    }
    open.delete(position);
  }
  for (const position of stations.keys()) if (!links.some(({ to }) => to === position)) walk(position);
  return found;
}

/** As a name wraps in a wide font. A word that is too long is broken. */
function linesOf(name: string): number {
  let [lines, used] = [1, 0];
  for (const word of name.split(/\s+/)) {
    const width = word.length + (word.match(/[A-Zmw\u2e80-\uffff]/g)?.length ?? 0) / 2;
    if (used > 0 && used + width > STATION.letters) [lines, used] = [lines + 1, 0];
    const broken = Math.max(0, Math.ceil(width / (STATION.letters + 1)) - 1);
    [lines, used] = [lines + broken, used + width - broken * STATION.letters + 0.5];
  }
  return lines;
}

function stationBox(line: DrawnLine, position: number, cover?: VNode): Piece<Size> {
  const { name, mean, machines, meanRange = [mean], split, needs, shift } = line.stations[position];
  const bySpeed = line.timeUnit && line.stations.every((station) => station.mean < FAST_SECONDS);
  const times = new Set(
    meanRange.map((one) =>
      bySpeed ? `${Math.round(3600 / one)}/h` : givenTime(one, line.timeUnit, meanRange[0]),
    ),
  );
  const isBottleneck = position === line.bottleneckIndex;
  const isCarried = line.loops.some(({ stations }) => stations.includes(position));
  const marks = [isBottleneck && 'bottleneck', isCarried && 'on-pallet', machines === 0 && 'arrivals'];
  const pace = `${machines === 0 && !bySpeed ? 'every ' : machines > 1 ? `${machines} × ` : ''}${[...times].join(' to ')}`;
  const hasShifts = line.stations.some((other) => other.shift !== shift);
  const notes = [
    line.opNumbers?.[position]?.replace(/^(?=\d)/, 'Op '),
    !Number.isNaN(mean) && pace,
    needs && `with ${needs}`,
    hasShifts && shift,
    SPLITS[split ?? ''],
    isBottleneck && 'bottleneck',
  ].filter((note) => typeof note === 'string');
  const nameLines = Math.min(STATION.mostLines, linesOf(name));
  const content = [
    <b title={name} style={{ '--lines': nameLines }}>
      {name}
    </b>,
    machines > 1 && (
      <span class="machines" role="img" aria-label={`${machines} machines side by side`}>
        {Array.from({ length: Math.min(machines, MOST_MACHINES_DRAWN) }, () => (
          <i />
        ))}
        {machines > MOST_MACHINES_DRAWN && '…'}
      </span>
    ),
    ...notes.map((note) => <small title={note}>{note}</small>),
    cover,
  ];
  const height = STATION.frame + STATION.line * (nameLines + notes.length + Number(machines > 1));
  return { kind: ['station', ...marks].filter(Boolean).join(' '), width: STATION.width, height, content };
}
