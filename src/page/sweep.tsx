import { dot } from '@observablehq/plot';
import type { VNode } from 'preact';
import { COST, type Dimension, dimensionsOf, SIZE, valueText, WIP } from '../report/dimensions.js';
import { type Exploration, evenlyPicked, extentSentence, frontSentence } from '../report/exploration.js';
import { percent, shorten } from '../report/format.js';
import { bufferList } from '../report/sizes.js';
import type { Summary } from '../report/summary.js';
import type { TitledEffect } from '../report/sweep-effects.js';
import {
  EFFECTS_TITLE,
  type EffectScale,
  effectScale,
  effectsLead,
  effectsTable,
  isClear,
} from '../report/sweep-tables.js';
import type { Table } from '../report/table.js';
import type { Design } from '../search/sweep/design.js';
import type { Study } from '../study/types.js';
import { Chart } from './chart.js';
import { COLOURS } from './colours.js';
import { DataTable, Section } from './document.js';

// The sections that only a sweep's report has.

const MOST_DRAWN = { designs: 400, front: 200 };
const MOST_OF_FRONT_LISTED = 12;
/** With more factors, a table of the front would not fit on a sheet. */
const MOST_FACTORS_LISTED = 6;
const MOST_CURVES = 6;
const CURVE = { width: 260, height: 124, left: 46, right: 10, top: 8, bottom: 24 };
const LONGEST_VALUE = 14;

export function ParetoFront({ exploration }: { exploration: Exploration }): VNode | null {
  const { study, front, total } = exploration;
  if (!front || total < 2) return null;
  const others = [...evenlyPicked(exploration.designs, MOST_DRAWN.designs)];
  const best = [...evenlyPicked(front.designs, MOST_DRAWN.front)];
  const [throughput, ...dimensions] = dimensionsOf(study, [...others, ...best]);
  const named = (key: string): Dimension | undefined => dimensions.find((one) => one.key === key);
  const against = [named(WIP), named(COST) ?? named(SIZE)].filter((one) => one !== undefined);
  const lead = [
    extentSentence(exploration, others.length),
    frontSentence(study, { ...front, designs: best }),
  ];
  return (
    <Section title="The Pareto front" lead={lead.join(' ')}>
      {against.map((x) => (
        <FrontChart x={x} y={throughput} firstOfFront={others.length} />
      ))}
      {front.size > MOST_OF_FRONT_LISTED && (
        <p class="lead">
          {MOST_OF_FRONT_LISTED} of the front's designs, at even steps by rank in throughput:
        </p>
      )}
      <div class="front">
        <DataTable table={frontTable(exploration, evenlyPicked(front.designs, MOST_OF_FRONT_LISTED))} />
      </div>
    </Section>
  );
}

function FrontChart({ x, y, firstOfFront }: { x: Dimension; y: Dimension; firstOfFront: number }): VNode {
  const points = x.values.map((value, row) => [value, y.values[row]]);
  const axis = { labelArrow: false, inset: 8 };
  return (
    <Chart
      description={`${y.title} against ${x.title}, with the Pareto front marked.`}
      legend={[
        ['On the front', COLOURS.red],
        ['Other designs', COLOURS.grey],
      ]}
      draw={(narrow) => ({
        height: narrow ? 260 : 300,
        marginLeft: 58,
        x: { ...axis, label: x.title, labelAnchor: 'center', ticks: narrow ? 4 : 8 },
        y: { ...axis, label: y.title, grid: true, ticks: 6 },
        marks: [
          dot(points.slice(0, firstOfFront), { r: 2, fill: COLOURS.grey }),
          // Their shape tells them apart on a printer without colours.
          dot(points.slice(firstOfFront), { r: 3.5, fill: COLOURS.red, symbol: 'diamond2' }),
        ],
      })}
    />
  );
}

function frontTable({ study, designs, effects }: Exploration, listed: readonly Design[]): Table {
  // What the listed designs have in common may still differ from the others.
  const dimensions = dimensionsOf(study, [...listed, ...designs]);
  const shareOf = ({ key }: Dimension): number => effects.find((effect) => effect.key === key)?.share ?? 0;
  const factors = dimensions.filter(({ kind }) => kind === 'factor').sort((a, b) => shareOf(b) - shareOf(a));
  const columns = [
    ...dimensions.filter(({ kind }) => kind === 'measure'),
    ...factors.slice(0, MOST_FACTORS_LISTED),
  ];
  const named = (text: string): string[] => (isSample(study) ? [text] : []);
  return {
    headings: [...named('Design'), ...columns.map(({ title }) => title), 'Buffers'],
    rows: listed.map(({ scenario, buffers }, row) => [
      ...named(scenario),
      ...columns.map((column) => valueText(column, column.values[row])),
      bufferList(buffers, study.sizeUnit),
    ]),
  };
}

function isSample({ search }: Study): boolean {
  return search.sample !== undefined;
}

export function Effects({ summary }: { summary: Summary }): VNode | null {
  if (summary.effects.length === 0) return null;
  const drawn = summary.effects.filter((effect) => isClear(effect, summary)).slice(0, MOST_CURVES);
  const scale = effectScale(summary);
  const curves = drawn.length > 0 ? ` The curves give the mean parts ${scale.unit}, all on one scale.` : '';
  return (
    <Section title={EFFECTS_TITLE} lead={effectsLead(summary.effects) + curves}>
      <div class="effect-curves">
        {drawn.map((effect) => (
          <EffectCurve effect={effect} all={drawn} scale={scale} />
        ))}
      </div>
      <DataTable table={effectsTable(summary)} />
    </Section>
  );
}

interface CurveProps {
  effect: TitledEffect;
  /** Those that share its scale. */
  all: TitledEffect[];
  scale: EffectScale;
}

function EffectCurve({ effect: { title, share, curve }, all, scale }: CurveProps): VNode {
  const { width, height, left, right, top, bottom } = CURVE;
  type Point = (typeof curve)[number];
  const rising = all.flatMap((one) => one.curve).sort((a, b) => scale.figureOf(a) - scale.figureOf(b));
  const ends = [rising[0], rising[rising.length - 1]];
  const [low, high] = ends.map(scale.figureOf);
  const yOf = (point: Point): number =>
    top + ((high - scale.figureOf(point)) / (high - low || 1)) * (height - top - bottom);
  const positions = curve.map(({ value }, i) => (typeof value === 'number' ? value : i));
  const span = positions[curve.length - 1] - positions[0] || 1;
  const xs = positions.map((position) => left + ((position - positions[0]) / span) * (width - left - right));
  const path = curve.map((point, i) => `${xs[i].toFixed(1)},${yOf(point).toFixed(1)}`).join(' ');
  return (
    <figure>
      <figcaption>
        {title} <b>{percent(share)}</b>
      </figcaption>
      <svg viewBox={`0 0 ${width} ${height}`} role="img" aria-label={`Mean throughput along ${title}`}>
        {ends.map((point) => [
          <line x1={left} x2={width - right} y1={yOf(point)} y2={yOf(point)} stroke="var(--rule)" />,
          <text x={left - 6} y={yOf(point) + 4} text-anchor="end">
            {scale.textOf(point)}
          </text>,
        ])}
        {typeof curve[0].value === 'number' && (
          <polyline points={path} fill="none" stroke={COLOURS.blue} stroke-width="2" />
        )}
        {curve.map((point, i) => (
          <circle cx={xs[i].toFixed(1)} cy={yOf(point).toFixed(1)} r="3" fill={COLOURS.blue} />
        ))}
        <text x={left} y={height - 6}>
          {shorten(curve[0].text, LONGEST_VALUE)}
        </text>
        <text x={width - right} y={height - 6} text-anchor="end">
          {shorten(curve[curve.length - 1].text, LONGEST_VALUE)}
        </text>
      </svg>
    </figure>
  );
}
