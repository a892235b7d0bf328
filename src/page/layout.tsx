import type { VNode } from 'preact';
import { time } from '../report/format.js';
import type { BestSummary, Summary } from '../report/summary.js';
import { COLOURS, Legend } from './chart.js';

/** Up to this size a buffer is drawn place by place; beyond it, as a bar. */
const MOST_PLACES_DRAWN = 12;

/** The line with its buffers, today's above the recommended. It wraps like text, so any length fits. */
export function Layout({ summary, best }: { summary: Summary; best: BestSummary }): VNode {
  const { stations, baseline, bottleneckIndex, timeUnit } = summary;
  const layouts = [
    ...(baseline ? [{ label: 'Today', colour: COLOURS.grey, buffers: baseline.buffers }] : []),
    { label: best.final ? 'Recommended' : 'Best so far', colour: COLOURS.blue, buffers: best.buffers },
  ];
  const largest = Math.max(1, ...layouts.flatMap(({ buffers }) => buffers));
  const scale = { '--largest': largest };
  return (
    <figure>
      <Legend entries={layouts.map(({ label, colour }) => [`${label}: places in the buffer`, colour])} />
      <ol
        class={`line${stations.length > 6 ? ' long' : ''}${largest <= MOST_PLACES_DRAWN ? ' counted' : ''}`}
        style={scale}
      >
        {stations.map(({ name, mean }, position) => (
          <li>
            <div class={position === bottleneckIndex ? 'station bottleneck' : 'station'}>
              <b>{name}</b>
              <small>
                {position === bottleneckIndex ? `${time(mean, timeUnit)}, bottleneck` : time(mean, timeUnit)}
              </small>
            </div>
            {position < stations.length - 1 && (
              <div class="buffer">
                {layouts.map(({ label, colour, buffers }) => (
                  <div title={`${label}, after ${name}`}>
                    <i style={{ '--size': buffers[position], '--colour': colour }} />
                    <span>{buffers[position]}</span>
                  </div>
                ))}
              </div>
            )}
          </li>
        ))}
      </ol>
    </figure>
  );
}
