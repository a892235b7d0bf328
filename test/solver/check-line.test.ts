import { expect, test } from 'vitest';
import { evaluate, InputError } from '../../src/solver/index.js';
import { checkTime } from '../../src/solver/model/check-time.js';

test.each([
  [{ scv: 1 }, /mean is missing/],
  [{ mean: 1 }, /scv is missing/],
  [{ mean: Number.NaN, scv: 1 }, /mean must be a number above 0; got NaN/],
  [{ mean: '5', scv: 1 }, /mean must be a number above 0; got "5"/],
  [{ mean: 2, rate: 2, scv: 1 }, /mean and rate contradict/],
  [{ mean: 2, scv: 1, cv: 2 }, /scv and cv contradict/],
  [{ mean: 2, scv: 2, distribution: 'exponential' }, /exponential and scv contradict/],
  [{ mean: 2, scv: 0.4, distribution: 'erlang' }, /scv must be 1\/k/],
  [{ mean: 2, scv: 0.4, distribution: 'hyperexponential' }, /1 or more/],
  [{ mean: 2, scv: 1, mtbf: 9 }, /mttr is missing/],
  [{ mean: 2, scv: 1, mtfb: 9 }, /mtbf.*got "mtfb"/],
  [{ samples: [1, -2] }, /entry 2 of samples/],
  [{ samples: [1, 2], mean: 9 }, /samples and mean contradict/],
  [{ samples: [1, 2], distribution: 'gamma' }, /distribution and samples contradict/],
  [
    {
      phaseType: {
        alpha: [0.5, 0.4],
        generator: [
          [-1, 0],
          [0, -1],
        ],
      },
    },
    /sum of phaseType.alpha must be 1/,
  ],
  [
    {
      phaseType: {
        alpha: [1, 0],
        generator: [
          [-1, 2],
          [0, -1],
        ],
      },
    },
    /sum of row 1/,
  ],
  [
    {
      phaseType: {
        alpha: [1, 0],
        generator: [
          [-1, 1],
          [1, -1],
        ],
      },
    },
    /never ends/,
  ],
])('refuses %j', (station, message) => {
  const attempt = () =>
    evaluate({
      stations: [
        { mean: 1, scv: 1 },
        { name: 'mill', ...station },
      ],
      buffers: [1],
    });
  expect(attempt).toThrow(InputError);
  expect(attempt).toThrow(/^station 2 \("mill"\): /);
  expect(attempt).toThrow(message);
});

test.each([[[1, 1]], [[-1]], [[1.5]], [undefined]])('refuses the buffers %j', (buffers) => {
  expect(() =>
    evaluate({
      stations: [
        { mean: 1, scv: 1 },
        { mean: 1, scv: 1 },
      ],
      buffers,
    }),
  ).toThrow(/buffers must be/);
});

test('rate, cv, sd and samples come to the same mean and scv', () => {
  const stations = [
    { rate: 0.25, cv: 0.5 },
    { mean: 4, sd: 2 },
    { samples: [2, 4, 6] },
    { mean: 4, scv: 0.25, distribution: 'erlang' },
  ].map(checkTime);
  for (const station of stations) expect(station).toMatchObject({ mean: 4, scv: 0.25 });
});

test('sums that are off by rounding are mended', () => {
  const generator = [
    [-1, 0.334, 0.667],
    [0, -1, 0],
    [0, 0, -1],
  ];
  const { mean } = checkTime({ phaseType: { alpha: [0.33, 0.33, 0.33], generator } });
  expect(mean).toBeCloseTo(4 / 3, 12);
});
