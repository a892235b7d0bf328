import { expect, test } from 'vitest';
import { loadStudy } from '../../src/study/load.js';
import { scenariosOf } from '../../src/study/scenarios.js';
import { expectRefusal } from '../support/reading.js';

const stations = ['saw', 'mill'].map((name) => ({ name, mean: 1, scv: 1 }));

test('a named station wins over *, however each states the value', async () => {
  const vary = { 'mill.cv': [2], '*.scv': [0.5], '*.mean': [3], 'saw.rate': [0.25] };
  const [{ line }] = scenariosOf(await loadStudy({ stations, vary }));
  expect(line.stations.map(({ work }) => work)).toMatchObject([
    { mean: 4, scv: 0.5 },
    { mean: 3, scv: 4 },
  ]);
});

test('repair times cannot be varied on a line that never breaks down', () =>
  expectRefusal(loadStudy({ stations, vary: { '*.mttr': [5, 50] } }), /no station breaks down/));
