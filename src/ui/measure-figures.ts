import { rate, rateUnit, significant, type TimeUnit, time } from '../report/format.js';
import type { Performance } from '../solver/types.js';

type Figure = [label: string, value: string, note: string];

export function throughputFigure(
  found: Pick<Performance, 'throughput' | 'halfWidth'>,
  unit: TimeUnit,
): Figure {
  const [figure, margin] = rate(found, unit).split(' ± ');
  return ['Throughput', figure, `${margin ? `± ${margin} ` : ''}${rateUnit(unit)}`];
}

export function leadTimeFigure(
  { leadTime, wip }: Pick<Performance, 'leadTime' | 'wip'>,
  unit: TimeUnit,
): Figure {
  return ['Lead time', time(leadTime, unit, 3), `${significant(wip, 3)} parts in the line`];
}
