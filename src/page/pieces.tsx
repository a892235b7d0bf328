import type { ComponentChildren, VNode } from 'preact';
import { type NetworkFacts, ruleText } from '../report/line-facts.js';
import { findBackLinks } from '../solver/back-links.js';
import type { Arrow, Size } from './arrange/geometry.js';
import { FONTS, LINE_HEIGHT, sizeOf, type Text } from './text-size.js';

// What a drawing is made of: a box for each station and way out, and a label for each link. Each is as large as its texts need.

/** The width of a station's text, and what its border and padding add. */
const STATION = { least: 82, most: 150, frame: 12 };
const LABEL = { least: 24, most: 110, gap: 3 };
const EXIT: Size = { width: 28, height: 20 };
/** The main flow is kept straight before a branch that few parts take. */
const WEIGHTS = { main: 8, branch: 3, exit: 2 };

export interface Piece extends Size {
  /** Its classes. */
  kind: string;
  content: ComponentChildren;
}

const asNote = (text: string): Text => ({ text, font: FONTS.note });

export function stationSize(name: string, notes: string[]): Size {
  const texts = [{ text: name, font: FONTS.name }, ...notes.map(asNote)];
  const { width, height } = sizeOf(texts, STATION.least, STATION.most);
  return { width: width + STATION.frame, height: height + STATION.frame };
}

/** Buffers of that size stand above the arrow, and notes below it. */
export function labelSize(notes: string[], buffers: Size): Size {
  const { width, height } = sizeOf(
    notes.map(asNote),
    Math.max(LABEL.least, buffers.width),
    Math.max(LABEL.most, buffers.width),
  );
  return { width, height: 2 * (Math.max(height, buffers.height) + LABEL.gap) };
}

export function labelled(kind: string, notes: string[], buffers: VNode[] = [], bufferWidth = 0): Piece {
  const shown = notes.filter(Boolean);
  const content = [
    <div class="buffer">{buffers}</div>,
    <small>
      {shown.map((note) => (
        <span class="note">{note}</span>
      ))}
    </small>,
  ];
  return { kind, content, ...labelSize(shown, { width: bufferWidth, height: LINE_HEIGHT * buffers.length }) };
}

/** Adds the ways out and the carriers' returns to a line's stations and links. */
export function piecesOf(
  line: NetworkFacts,
  stations: Piece[],
  links: Piece[],
): { boxes: Piece[]; arrows: (Piece & Arrow)[] } {
  // A last station that only ends the line needs no mark for that.
  const exits = line.exits.filter(
    ({ from }) => from < stations.length - 1 || line.links.some((link) => link.from === from),
  );
  const backward = linksBack(line, stations.length);
  return {
    boxes: [...stations, ...exits.map(() => ({ ...EXIT, kind: 'exit', content: 'out' }))],
    arrows: [
      ...line.links.map(({ from, to, share = 1 }, index) => ({
        ...links[index],
        from,
        to,
        leadsBack: backward.has(index),
        weight: share < 0.5 ? WEIGHTS.branch : WEIGHTS.main,
      })),
      ...exits.map((exit, i) => ({
        ...labelled('link', [ruleText(exit)]),
        from: exit.from,
        to: stations.length + i,
        leadsBack: false,
        weight: WEIGHTS.exit,
      })),
      ...line.loops.map(({ name, from, to, count }) => ({
        ...labelled('return', [`${count}\u00a0${name}`]),
        from: to ?? line.exits[line.exits.length - 1].from,
        to: from,
        leadsBack: true,
        weight: 0,
      })),
    ],
  };
}

/** Those that close a cycle, on a walk from where parts begin. */
function linksBack({ links }: NetworkFacts, count: number): Set<number> {
  const positions = Array.from({ length: count }, (_, position) => position);
  const sources = positions.filter((position) => !links.some(({ to }) => to === position));
  // A line that is being edited may have a cycle that no source leads to.
  return findBackLinks(links, [...sources, ...positions]);
}

export function opText(opNumber?: string | null): string | undefined {
  return opNumber?.replace(/^(?=\d)/, 'Op ');
}
