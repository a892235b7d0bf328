import { axisX, dot, line, ruleY, text } from '@observablehq/plot';
import type { VNode } from 'preact';
import { rate } from '../report/clock.js';
import type { TimeUnit } from '../report/format.js';
import type { Speeds } from '../solver/fluid/speeds.js';
import { Chart, inTwoLines, shortName } from './chart.js';
import { COLOURS } from './colours.js';

/** With more stations than this, their names stand upright and their speeds are left to the axis. */
const MOST_LABELLED = 9;
const MOST_LETTERS = 28;

/** The V of a line whose machines run ever faster on both sides of the slowest. */
export function SpeedProfile({ speeds, unit }: { speeds: Speeds; unit: TimeUnit }): VNode {
  const points = speeds.stations.map((station, x) => ({ ...station, x, y: 100 * station.ofSlowest }));
  const top = Math.max(...points.map(({ y }) => y));
  const upright = Math.min(MOST_LETTERS, Math.max(...points.map(({ name }) => name.length)));
  const efficiency = 100 * speeds.efficiency;
  return (
    <Chart
      description={`Each station's speed against that of ${speeds.slowest}, the slowest.`}
      legend={[
        [unit ? 'Speed, and parts per hour' : 'Speed', COLOURS.blue],
        ["The line's output", COLOURS.orange],
      ]}
      draw={(narrow) => {
        const isCrowded = narrow || points.length > MOST_LABELLED;
        return {
          height: isCrowded ? 250 + 7 * upright : 280,
          marginTop: 28,
          marginBottom: isCrowded ? 16 + 7 * upright : 40,
          x: { type: 'point', padding: 0.5 },
          y: {
            domain: [efficiency - 4, top + 4],
            grid: true,
            label: 'Of the slowest (%)',
            labelArrow: false,
          },
          marks: [
            axisX({
              label: null,
              tickRotate: isCrowded ? -90 : 0,
              tickFormat: (x: number) =>
                isCrowded ? shortName(points[x].name, upright) : inTwoLines(points[x].name, 13),
            }),
            ruleY([efficiency], { stroke: COLOURS.orange, strokeWidth: 2 }),
            line(points, { x: 'x', y: 'y', stroke: COLOURS.blue, strokeWidth: 2 }),
            dot(points, { x: 'x', y: 'y', fill: COLOURS.blue, r: 4 }),
            text(isCrowded ? [] : points, {
              ...{ x: 'x', y: 'y', dy: -13, stroke: 'white', fill: COLOURS.black },
              text: ({ speed }) => rate({ throughput: speed }, { timeUnit: unit }),
            }),
          ],
        };
      }}
    />
  );
}
