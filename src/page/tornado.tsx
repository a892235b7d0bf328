import { axisY, ruleX, ruleY } from '@observablehq/plot';
import type { VNode } from 'preact';
import { type Clock, meanRate, rateUnit, shownRate } from '../report/clock.js';
import type { Driven, Range } from '../search/protocol.js';
import { Chart, inTwoLines, rowHeight } from './chart.js';
import { COLOURS } from './colours.js';

const MOST_LETTERS = { wide: 30, narrow: 14 };
const LETTER_WIDTH = 7.4;
const BAR = 14;
/** Where both ends move the throughput the same way, one bar would hide the other. */
const THIN_BAR = 6;

interface TornadoProps {
  drivers: Driven[];
  /** The throughput at the study's own values. */
  centre: number;
  range: Range;
  clock: Clock;
}

/** A row for each input, under one for the range that they give together. */
export function Tornado({ drivers, centre, range, clock }: TornadoProps): VNode {
  const shown = (throughput: number): number => shownRate({ throughput }, clock);
  const text = (throughput: number): string => meanRate({ throughput }, clock);
  const own = shown(centre);
  const bars = drivers.flatMap(({ low, high }, index) => {
    const row = index + 1;
    const overlaps = (low - centre) * (high - centre) > 0;
    return [
      { row, from: own, to: shown(low), colour: COLOURS.blue, width: BAR },
      { row, from: own, to: shown(high), colour: COLOURS.orange, width: overlaps ? THIN_BAR : BAR },
    ];
  });
  const together = { row: 0, from: shown(range.p05), to: shown(range.p95), colour: COLOURS.grey, width: BAR };
  const ends = drivers.map(({ key, low, high }) => `${key}: ${text(low)} and ${text(high)}`);
  return (
    <Chart
      description={`The throughput with each input at its lower and its upper end. ${ends.join('; ')}.`}
      legend={[
        ['Input at its lower end', COLOURS.blue],
        ['At its upper end', COLOURS.orange],
        ['All together, nine times in ten', COLOURS.grey],
      ]}
      draw={(narrow) => {
        const most = narrow ? MOST_LETTERS.narrow : MOST_LETTERS.wide;
        const names = ['All together', ...drivers.map(({ key }) => key)].map((name) =>
          inTwoLines(name, most),
        );
        return {
          height: 52 + rowHeight(names) * names.length,
          marginTop: 6,
          marginLeft: 20 + LETTER_WIDTH * Math.min(most, Math.max(...names.map(({ length }) => length))),
          x: {
            label: `Throughput (${rateUnit(clock)})`,
            labelAnchor: 'center',
            labelArrow: false,
            nice: true,
            grid: true,
            ticks: narrow ? 3 : 8,
            inset: 10,
          },
          y: { type: 'point', domain: [...names.keys()] },
          marks: [
            axisY({ label: null, tickSize: 0, tickFormat: (row: number) => names[row] }),
            ruleY([together, ...bars], {
              y: 'row',
              x1: 'from',
              x2: 'to',
              stroke: 'colour',
              strokeWidth: 'width',
            }),
            ruleX([own], { stroke: COLOURS.black }),
          ],
        };
      }}
    />
  );
}
