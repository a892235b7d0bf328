import type { VNode } from 'preact';
import { givenTime, plural, type TimeUnit } from '../report/format.js';
import { isStationTheLimit, type NetworkFacts, ruleText } from '../report/line-facts.js';
import { carriersText } from '../report/shorthands.js';
import { measureText, type Unit } from '../report/sizes.js';
import type { BestSummary, Summary } from '../report/summary.js';
import { bufferPlace } from '../solver/model/links.js';
import type { StationFacts } from '../solver/types.js';
import type { Size } from './arrange/geometry.js';
import { COLOURS, Legend } from './colours.js';
import { FRAMES, Network } from './network.js';
import { labelled, opText, type Piece, stationSize } from './pieces.js';
import { FONTS, LINE_HEIGHT, widthOf } from './text-size.js';

/** Up to this size a buffer is drawn place by place; beyond it, as a bar. */
const MOST_PLACES_DRAWN = 12;
/** More machines than this are only counted. */
const MOST_MACHINES_DRAWN = 5;
/** The longest bar with the space after it, as the style sheet draws it. */
const BAR = { longest: 36, place: 9, space: 4 };
/** Faster machines are known by their speeds. */
const FAST_SECONDS = 2;
const SPLITS: Record<string, string> = {
  first: 'first free',
  turn: 'free in turn',
  alternate: 'strict turns',
  all: 'taken apart',
};

export interface DrawnLine extends NetworkFacts {
  stations: StationFacts[];
  /** The slowest station. */
  bottleneckIndex: number;
  /** Whether that is the line's bottleneck, and not its carriers or people. */
  isBottleneck?: boolean;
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

/** Today's buffers above the recommended. */
export function Layout({ summary, best }: { summary: Summary; best: BestSummary }): VNode {
  const { baseline } = summary;
  const layouts = [
    ...(baseline ? [{ label: 'Today', colour: COLOURS.grey, buffers: baseline.buffers }] : []),
    { label: best.final ? 'Recommended' : 'Best so far', colour: COLOURS.blue, buffers: best.buffers },
  ];
  const line = { ...summary, isBottleneck: isStationTheLimit(summary) };
  return <LineDiagram line={line} layouts={layouts} frame={FRAMES.report} />;
}

interface DiagramProps {
  line: DrawnLine;
  layouts: DrawnBuffers[];
  frame: Size;
  /** The size of the longest bar, for drawings that stand side by side. */
  largest?: number;
  /** What lies over a station, to pick it by. */
  cover?(position: number): VNode;
}

/** The line with its buffers. */
export function LineDiagram({ line, layouts, frame, largest: shared = 1, cover }: DiagramProps): VNode {
  const { stations, loops } = line;
  const largest = Math.max(1, shared, ...layouts.flatMap(({ buffers }) => buffers));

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
      <Network
        line={line}
        stations={stations.map((_, position) => stationBox(line, position, cover?.(position)))}
        links={linkLabels(line, layouts, largest)}
        frame={frame}
      />
      {loops.map(({ name, from, to, count, places }) => (
        <p class="loop">
          {carriersText({ name, count })} from{' '}
          {to === null && line.exits.length > 1 ? 'the end' : stations[to ?? line.exits[0].from].name} back to{' '}
          {stations[from].name}
          {places !== null && `, with ${plural(places, 'place')} on the way`}, through the shaded stations
        </p>
      ))}
    </figure>
  );
}

export function linkLabels(line: DrawnLine, layouts: DrawnBuffers[], largest: number): Piece[] {
  const fullBar = Math.min(BAR.longest, BAR.place * largest);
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
    const widths = texts.map((text) => fullBar + BAR.space + Math.ceil(widthOf({ text, font: FONTS.name })));
    return labelled('link', notes, buffers, Math.max(0, ...widths));
  });
}

export function stationBox(line: DrawnLine, position: number, cover?: VNode): Piece {
  const { name, mean, machines, meanRange = [mean], split, needs, shift } = line.stations[position];
  const bySpeed = line.timeUnit && line.stations.every((station) => station.mean < FAST_SECONDS);
  const times = new Set(
    meanRange.map((one) =>
      bySpeed ? `${Math.round(3600 / one)}/h` : givenTime(one, line.timeUnit, meanRange[0]),
    ),
  );
  const isSlowest = position === line.bottleneckIndex;
  const isCarried = line.loops.some(({ stations }) => stations.includes(position));
  const marks = [isSlowest && 'bottleneck', isCarried && 'on-pallet', machines === 0 && 'arrivals'];
  const pace = `${machines === 0 && !bySpeed ? 'every ' : machines > 1 ? `${machines} × ` : ''}${[...times].join(' to ')}`;
  // It never lacks material, which is easy to overlook after a link has gone.
  const isSide = position > 0 && machines > 0 && !line.links.some(({ to }) => to === position);
  const hasShifts = line.stations.some((other) => other.shift !== shift);
  const notes = [
    opText(line.opNumbers?.[position]),
    !Number.isNaN(mean) && pace,
    isSide && 'own supply',
    needs && `with ${needs}`,
    hasShifts && shift,
    SPLITS[split ?? ''],
    isSlowest && (line.isBottleneck ? 'bottleneck' : 'slowest'),
  ].filter((note) => typeof note === 'string');
  const content = [
    <b>{name}</b>,
    machines > 1 && (
      <span class="machines" role="img" aria-label={`${machines} machines side by side`}>
        {Array.from({ length: Math.min(machines, MOST_MACHINES_DRAWN) }, () => (
          <i />
        ))}
        {machines > MOST_MACHINES_DRAWN && '…'}
      </span>
    ),
    ...notes.map((note) => <small>{note}</small>),
    cover,
  ];
  const { width, height } = stationSize(name, notes);
  return {
    kind: ['station', ...marks].filter(Boolean).join(' '),
    width,
    height: machines > 1 ? height + LINE_HEIGHT : height,
    content,
  };
}
