import type { Speeds } from '../solver/fluid/speeds.js';
import { rate } from './clock.js';
import { percent, type TimeUnit } from './format.js';
import type { Table } from './table.js';

/** The fastest station's bar, in characters. */
const LONGEST_BAR = 30;

export function efficiencyText({ efficiency, slowest }: Speeds): string {
  return `${percent(efficiency)} of the speed of ${slowest}`;
}

export function efficiencySentence(speeds: Speeds | null | undefined): string {
  return speeds ? `The line's efficiency is ${efficiencyText(speeds)}, its slowest machine.` : '';
}

/** Its bars start at zero, so their lengths compare as the speeds do. */
export function speedsTable({ stations }: Speeds, unit: TimeUnit): Table {
  const fastest = Math.max(...stations.map(({ ofSlowest }) => ofSlowest));
  return {
    headings: ['Station', unit ? 'Speed per hour' : 'Speed', 'Of the slowest', ''],
    rows: stations.map(({ name, speed, ofSlowest }) => [
      name,
      rate({ throughput: speed }, { timeUnit: unit }),
      percent(ofSlowest, 0),
      '█'.repeat(Math.round((LONGEST_BAR * ofSlowest) / fastest)),
    ]),
  };
}
