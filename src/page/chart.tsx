import { type PlotOptions, plot } from '@observablehq/plot';
import { parseHTML } from 'linkedom';
import { type ComponentChild, h, type VNode } from 'preact';
import { Legend } from './colours.js';

/** A chart is drawn twice, and the stylesheet shows one, so that text keeps its size on a phone with no script. */
const WIDTHS = { wide: 860, narrow: 350 };

interface ChartProps {
  /** For readers who cannot see it. */
  description: string;
  legend?: [label: string, colour: string][];
  draw(narrow: boolean): PlotOptions;
}

export function Chart({ description, legend, draw }: ChartProps): VNode {
  const { document } = parseHTML('<html></html>');
  const drawings = Object.entries(WIDTHS).map(([className, width]) =>
    toComponents(
      plot({ document, className, width, marginTop: 28, marginBottom: 44, ...draw(className === 'narrow') }),
    ),
  );
  return (
    <figure>
      {legend && <Legend entries={legend} />}
      <div role="img" aria-label={description}>
        {drawings}
      </div>
    </figure>
  );
}

/** Names of stations often differ only at their ends. */
export function shortName(name: string, most: number): string {
  const [, stem, tail] = /^(.*?)(\s\S{1,3}|\d{1,3})$/su.exec(name) ?? [name, name, ''];
  return shorten(stem, most - tail.length) + tail;
}

export function shorten(text: string, most: number): string {
  const characters = [...text.replace(/\s+/g, ' ')];
  return characters.length > most ? `${characters.slice(0, most - 1).join('')}…` : characters.join('');
}

/** Going through Preact leaves the escaping of users' names to one library. */
function toComponents(node: Node): ComponentChild {
  if (node.nodeType !== node.ELEMENT_NODE) return node.textContent;
  const { localName, attributes, childNodes } = node as Element;
  if (localName === 'style') return null;
  return h(
    localName,
    Object.fromEntries([...attributes].map(({ name, value }) => [name, value])),
    [...childNodes].map(toComponents),
  );
}
