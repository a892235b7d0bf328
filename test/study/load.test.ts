import { expect, test } from 'vitest';
import { loadStudy } from '../../src/study/load.js';
import { newFile } from '../support/files.js';

const YAML = `
stations:
  - { name: saw, mean: 5, scv: 1 }
  - { name: mill, mean: 4, cv: 2 }
buffers: [1]
search: { budget: 4..6, max: 9 }
`;

test('YAML and JSON give the same study', async () => {
  const stations = [
    { name: 'saw', mean: 5, scv: 1 },
    { name: 'mill', mean: 4, scv: 4 },
  ];
  const fromJson = await loadStudy(
    newFile('line.json', { stations, buffers: [1], search: { budget: '4..6', max: [9] } }),
  );
  expect(await loadStudy(newFile('line.yaml', YAML))).toEqual(fromJson);
  expect(fromJson).toMatchObject({
    name: 'line',
    stations,
    search: { budget: { from: 4, to: 6 }, min: [0], max: [9] },
  });
});

test('a flag overrides the file', async () => {
  const study = await loadStudy(newFile('line.yaml', YAML), { budget: 3, buffers: [7] });
  expect(study).toMatchObject({ buffers: [7], search: { budget: { from: 3, to: 3 }, max: [9] } });
});

test('an error names the file, the station, the field, the value and what is allowed', async () => {
  const file = newFile('line.yaml', YAML.replace('cv: 2', 'cv: -2'));
  await expect(loadStudy(file)).rejects.toThrow(
    `${file}: station 2 ("mill"): cv must be a number of 0 or more; got -2`,
  );
});

test.each([
  ['cv: 2', 'cv: 2, mtfb: 9', /station 2 \("mill"\): unknown key "mtfb"; did you mean "mtbf"\?/],
  ['stations', 'statoins', /unknown key "statoins"; did you mean "stations"\?/],
  ['budget', 'budgit', /search: unknown key "budgit"; did you mean "budget"\?/],
  ['4..6', '6..4', /rising range/],
  ['max: 9', 'max: [9, 9]', /max must be one number, or a list of 1/],
  ['[1]', '[1', /line \d/],
])('refuses %s written as %s', async (right, wrong, message) => {
  await expect(loadStudy(newFile('line.yaml', YAML.replace(right, wrong)))).rejects.toThrow(message);
});
