import { axisY, barX, stackX, text } from '@observablehq/plot';
import type { VNode } from 'preact';
import { percent } from '../report/format.js';
import type { StationPerformance } from '../solver/types.js';
import { Chart, inTwoLines, rowHeight, WIDTHS } from './chart.js';
import { COLOURS } from './colours.js';

const STATES = [
  { state: 'working', label: 'Working', colour: COLOURS.blue, ink: 'white' },
  { state: 'down', label: 'Down', colour: COLOURS.black, ink: 'white' },
  { state: 'blocked', label: 'Blocked: the next buffer is full', colour: COLOURS.orange, ink: 'black' },
  { state: 'starved', label: 'Starved: no part is waiting', colour: COLOURS.pale, ink: 'black' },
  { state: 'waiting', label: 'Waiting for a person or robot', colour: '#cc79a7', ink: 'black' },
  { state: 'off', label: 'Off shift', colour: '#e4e4e4', ink: 'black' },
] as const;
const ALWAYS_SHOWN = ['working', 'blocked', 'starved'];
const MARK = '▶';
/** A narrower part of a bar, in pixels, gets no figure. */
const ROOM_FOR_SHARE = 32;

export function Shares({
  stations,
  slowest,
}: {
  stations: Partial<StationPerformance>[];
  slowest: number;
}): VNode {
  const states = STATES.filter(
    ({ state }) => ALWAYS_SHOWN.includes(state) || stations.some((station) => station[state]),
  );
  const bars = stations.flatMap((station, position) =>
    states.map((one) => ({ ...one, position, share: station[one.state] ?? 0 })),
  );
  const longest = Math.max(...stations.map(({ name = '' }) => name.length));
  const stack = { x: 'share', y: 'position', z: 'state' };
  return (
    <Chart
      description={`Each station's shares of time. The slowest is ${stations[slowest].name}.`}
      legend={states.map(({ label, colour }) => [label, colour])}
      draw={(narrow) => {
        const most = Math.min(longest, narrow ? 17 : 28);
        const names = stations.map(
          ({ name = '' }, position) => `${position === slowest ? `${MARK} ` : ''}${inTwoLines(name, most)}`,
        );
        const marginLeft = 30 + 7 * most;
        const barWidth = (narrow ? WIDTHS.narrow : WIDTHS.wide) - marginLeft;
        return {
          height: 50 + stations.length * rowHeight(names),
          marginTop: 4,
          marginLeft,
          x: {
            domain: [0, 1],
            tickFormat: '%',
            ticks: 5,
            label: 'Share of time (%)',
            labelAnchor: 'center',
            labelArrow: false,
          },
          y: { type: 'band', padding: 0.14 },
          color: { type: 'identity' },
          marks: [
            axisY({
              label: null,
              tickSize: 0,
              tickFormat: (position: number) => names[position],
              fill: (position: number) => (position === slowest ? COLOURS.red : COLOURS.black),
            }),
            barX(bars, {
              ...stack,
              fill: 'colour',
              title: ({ position, state, share }) => `${stations[position].name}: ${percent(share)} ${state}`,
            }),
            text(
              bars,
              stackX({
                ...stack,
                fill: 'ink',
                text: ({ share }) => (share * barWidth > ROOM_FOR_SHARE ? percent(share, 0) : ''),
              }),
            ),
          ],
        };
      }}
    />
  );
}
