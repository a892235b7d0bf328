import { expect, test } from 'vitest';
import { findBottleneck } from '../../src/solver/model/capacity.js';
import { checkLine } from '../../src/solver/model/check-line.js';
import { checkStation } from '../../src/solver/model/check-station.js';
import { featuresInUse } from '../../src/solver/model/features.js';
import { lineJoiner } from '../../src/solver/model/line-joiner.js';
import { trafficOf } from '../../src/solver/model/traffic.js';

const SAW = { name: 'saw', mean: 50, scv: 0.5, feeds: [{ to: 'mill', share: 0.7 }, 'wash'] };
const MILL = { name: 'mill', mean: 55, scv: 0.2, stops: [{ mtbf: 900, mttr: 60 }] };
const WASH = { name: 'wash', mean: 40, scv: 1, takes: 'any' };

/** Whether the mill then differs in its times alone. */
const CHANGES = [
  [{ mean: 70 }, true],
  [{ distribution: 'normal', scv: 0.5 }, true],
  [{ stops: [{ mtbf: 300, mttr: 90 }] }, true],
  [{ stops: [] }, false],
  [{ stops: [{ mtbf: 900, mttr: 60, clock: 'elapsed' }] }, false],
  [{ stops: [{ mtbf: 900, mttr: 60, between: { scv: 0.5 } }] }, false],
  [{ manual: 5 }, false],
  [{ machines: 2 }, false],
  [{ scrap: 0.1 }, false],
  [{ transit: 3 }, false],
  [{ feeds: 'end' }, false],
  [{ shift: '06:00-22:00' }, false],
];

test.each([
  ['a plain line', {}],
  ['a line with shifts, pallets and idle repairers', { shift: '06:00-14:00', pallets: 9, repairers: 1 }],
  ['a line with a warning of its own', { resources: { robot: { count: 1 } } }],
])('%s is the same whichever line was joined before it, and shares a layout if it can', (_, fields) => {
  const factsOf = (line) => [
    JSON.stringify(line),
    featuresInUse(line),
    trafficOf(line),
    findBottleneck(line),
  ];
  for (const [change, isOfTimes] of CHANGES) {
    const mills = [MILL, { ...MILL, ...change }];
    for (const order of [mills, mills.toReversed()]) {
      const join = lineJoiner(fields);
      const [first, second] = order.map((mill) => {
        const stations = [SAW, mill, WASH];
        const line = join(stations.map(checkStation));
        expect(factsOf(line), JSON.stringify(change)).toEqual(factsOf(checkLine({ ...fields, stations })));
        return line;
      });
      expect(trafficOf(first) === trafficOf(second), JSON.stringify(change)).toBe(isOfTimes);
    }
  }
});

test('new times are checked too', () => {
  const join = lineJoiner({});
  const withArrivals = (mean) => [{ arrivals: true, mean, scv: 1 }, MILL].map(checkStation);
  join(withArrivals(60));
  expect(() => join(withArrivals(1e-6))).toThrow(/arrivals for each good part/);
});
