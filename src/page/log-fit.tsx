import { axisY, dot, ruleY } from '@observablehq/plot';
import type { VNode } from 'preact';
import type { LogFit } from '../discovery/check/index.js';
import { rateUnit, shownRate } from '../report/clock.js';
import type { TimeUnit } from '../report/format.js';
import { ALWAYS_OPEN, driftTable, fitSentence, lineSentences, stationsTable } from '../report/log-fit.js';
import { Chart, inTwoLines, rowHeight } from './chart.js';
import { COLOURS } from './colours.js';
import { DataTable, LongTable, Section } from './document.js';

const LEGEND: [string, string][] = [
  ['Log', COLOURS.orange],
  ['Model', COLOURS.blue],
];

interface Row {
  name: string;
  logged: number;
  model: number;
  /** The ends of a line behind the two. */
  ends: number[];
}

export function AgainstLog({ fit, unit }: { fit: LogFit; unit: TimeUnit }): VNode {
  const { throughput, stations, drifted } = fit;
  const clock = { timeUnit: unit };
  const atWork = (overall: number): number => shownRate({ throughput: overall / fit.open }, clock);
  const logged = atWork(throughput.logged);
  const model = atWork(throughput.model);
  const ends = [atWork(throughput.low), atWork(throughput.high)];
  const times = stations.map(({ name, mean, down }) => {
    const pair = { logged: mean.logged * (1 + down.logged), model: mean.model * (1 + down.model) };
    return { name, ...pair, ends: [pair.logged, pair.model] };
  });
  return (
    <Section
      title="The model against the log"
      lead={[fitSentence(fit, unit), ...lineSentences(fit, unit)].join(' ')}
    >
      <Pairs
        rows={[{ name: 'The line', logged, model, ends }]}
        label={`Throughput (${rateUnit(clock)}${fit.open < ALWAYS_OPEN ? ' of work' : ''}), and the model's range`}
      />
      <Pairs rows={times} label={`Time for a part, with its stops${unit ? ' (s)' : ''}`} />
      {drifted.length > 0 && <DataTable table={driftTable(fit, unit)} />}
      <LongTable table={stationsTable(fit, unit)} label={`All ${stations.length} stations`} />
    </Section>
  );
}

function Pairs({ rows, label }: { rows: Row[]; label: string }): VNode {
  const placed = rows.map((row, y) => ({ ...row, y }));
  const namesOf = (narrow: boolean): string[] => rows.map(({ name }) => inTwoLines(name, narrow ? 12 : 22));
  const values = rows.flatMap(({ logged, model, ends }) => [logged, model, ...ends]);
  return (
    <Chart
      description={`${label}: logged against modelled.`}
      legend={LEGEND}
      draw={(narrow) => ({
        height: 56 + rows.length * rowHeight(namesOf(narrow)),
        marginTop: 4,
        marginLeft: narrow ? 100 : 170,
        x: {
          domain: [0.95 * Math.min(...values), 1.05 * Math.max(...values)],
          grid: true,
          label,
          labelAnchor: 'center',
          labelArrow: false,
        },
        y: { type: 'point', padding: 0.6 },
        marks: [
          axisY({
            label: null,
            tickSize: 0,
            tickFormat: (y: number) => namesOf(narrow)[y],
          }),
          ruleY(placed, {
            y: 'y',
            x1: ({ ends }) => ends[0],
            x2: ({ ends }) => ends[1],
            stroke: COLOURS.pale,
            strokeWidth: 8,
          }),
          dot(placed, { x: 'model', y: 'y', r: 7, fill: COLOURS.blue }),
          dot(placed, { x: 'logged', y: 'y', r: 4, fill: COLOURS.orange }),
        ],
      })}
    />
  );
}
