import { mapValues } from '../importer/values/lists.js';
import type { TimeScale } from '../importer/values/time-scale.js';
import { showValue, withoutUndefined } from '../solver/checks.js';
import type { LineFields } from '../solver/model/check-line.js';
import type { WrittenStation } from '../solver/model/check-station.js';
import { loopName } from '../solver/model/loops.js';
import { joinShiftList } from '../solver/model/shifts.js';
import { readRunningCost } from './running-cost.js';
import type { Figure, StudyInput } from './schema.js';

/** The fields of the whole line, with their times on its scale. */
export function lineFieldsOf(input: StudyInput, stations: WrittenStation[], scale: TimeScale): LineFields {
  const { pallets, repairers, products, sequence, loops, resources, shifts } = input;
  const shift = joinShiftList(input.shift);
  // Hours of the day have a unit.
  for (const hours of [...Object.values(shifts ?? {}), shift, ...stations.map((station) => station.shift)])
    if (typeof hours === 'string' && /\d:\d\d/.test(hours))
      scale.factor(true, `the shift ${showValue(hours)}`);

  return withoutUndefined({
    pallets,
    repairers,
    products: mapValues(products, (share, name) =>
      scale.read('share', share, `the share of ${showValue(name)} in products`),
    ),
    sequence: sequence?.map(String),
    loops: loops?.map(({ runningCost, ...loop }, index) => {
      const name = loopName({ name: loop.name as string }, index);
      return withoutUndefined({
        ...loop,
        name,
        from: String(loop.from),
        to: String(loop.to),
        transit: scale.read('transit', loop.transit, `transit of ${showValue(name)}`),
        ...readRunningCost(`runningCost of ${showValue(name)}`, runningCost, scale),
      });
    }),
    resources: mapValues(resources, ({ runningCost, ...resource }, name) =>
      withoutUndefined({
        ...resource,
        walk: scale.read('walk', resource.walk, `walk of ${showValue(name)}`),
        ...readRunningCost(`runningCost of ${showValue(name)}`, runningCost, scale),
      }),
    ),
    shifts: mapValues(shifts, (given, name) => {
      if (typeof given === 'string') return given;
      const time = (figure: Figure): number =>
        scale.read('mean', figure, `the times of shift ${showValue(name)}`);
      return { period: time(given.period), open: given.open.map((interval) => interval.map(time)) };
    }),
    shift: shift?.toString(),
  });
}
