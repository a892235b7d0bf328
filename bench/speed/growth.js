import { fitTwoMoment } from '../../dist/solver/fits/two-moment.js';
import { evaluate } from '../../dist/solver/index.js';
import { stateCounts } from '../../dist/solver/window/size.js';
import { markdownTable, secondsPerCall, showSeconds } from '../measure.js';

/** Evenly spread over 0..1 and never repeating, so a longer line begins with the shorter one. */
const scatter = (i, step) => ((i + 1) * step) % 1;
const SCVS = [0.5, 1, 2];

/** The station at each place of a line of `count`. */
const FAMILIES = {
  repeating: (i) => ({ mean: 0.9 + ((i * 7) % 5) / 20, scv: SCVS[i % 3] }),
  identical: () => ({ mean: 1, scv: 0.5 }),
  scattered: (i) => ({
    mean: 0.8 + 0.4 * scatter(i, Math.SQRT2),
    scv: SCVS[Math.floor(3 * scatter(i, Math.sqrt(3)))],
  }),
  'one bottleneck': (i, count) => ({ mean: i === count >> 1 ? 1.3 : 1, scv: SCVS[i % 3] }),
};

const lineOf = (family, count, buffer) => ({
  stations: Array.from({ length: count }, (_, i) => FAMILIES[family](i, count)),
  buffers: new Array(count - 1).fill(buffer),
});

function statesOf({ stations, buffers }, width) {
  const phases = stations.map(({ mean, scv }) => fitTwoMoment(mean, scv).alpha.length);
  return stateCounts(phases, buffers, width).total;
}

function rowOf(options, family) {
  const { method, width } = options;
  const measure = (count, buffer) => {
    const line = lineOf(family, count, buffer);
    return {
      seconds: secondsPerCall(() => evaluate(line, options), 0.5),
      states: width && statesOf(line, width),
    };
  };
  const growth = (from, to) =>
    `${(to.seconds / from.seconds).toFixed(1)}×${width ? ` (states ${(to.states / from.states).toFixed(0)}×)` : ''}`;
  const base = measure(10, 5);
  return [
    `\`${method}\`${width ? `, width ${width}` : ''}`,
    family,
    showSeconds(base.seconds),
    growth(base, measure(100, 5)),
    growth(base, measure(10, 50)),
    growth(measure(30, 5), measure(300, 5)),
  ];
}

export function growthTable() {
  const decompositions = [{ method: 'moon-shin' }, { method: 'window', width: 2 }];
  return markdownTable(
    [
      'Method',
      'Stations',
      '10 stations, buffers of 5',
      '100 stations',
      'Buffers of 50',
      'From 30 to 300 stations',
    ],
    [
      ...decompositions.flatMap((options) => Object.keys(FAMILIES).map((family) => rowOf(options, family))),
      rowOf({ method: 'simulation' }, 'repeating'),
    ],
  );
}
