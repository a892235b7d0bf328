import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { loadStudy } from '../../src/study/load.js';
import { studyYaml } from '../../src/study/write.js';
import { newFile, ROOT, reference } from '../support/files.js';
import { generalLine, SEEDED } from '../support/lines.js';

/** Writing a rate for each hour may move its last digit. */
const comparable = ({ notices, noted, doubts, reading, given, ...study }) =>
  JSON.parse(
    JSON.stringify(study, (_, value) => (typeof value === 'number' ? Number(value.toPrecision(13)) : value)),
  );

async function expectRoundTrip(source, overrides) {
  const study = await loadStudy(source, overrides);
  const written = newFile('again.yaml', studyYaml(study, ['tandemline\noptimize']));
  expect(comparable(await loadStudy(written))).toEqual(comparable(study));
}

test.each(readdirSync(join(ROOT, 'examples')).filter((name) => name.endsWith('.yaml')))(
  '%s is the same study once it is written',
  (name) => expectRoundTrip(join(ROOT, 'examples', name)),
);

test('so are the reference plans and networks, any general line, and every other kind of time and of question', async () => {
  for (const { study } of reference('plans')) await expectRoundTrip(study);
  for (const { line } of reference('networks')) await expectRoundTrip(line);
  await fc.assert(
    fc.asyncProperty(generalLine(), (line) => expectRoundTrip(line)),
    { ...SEEDED, numRuns: 40 },
  );
  const stations = [
    { name: 'no', distribution: 'triangular', low: 1, mode: 2, high: 4, availability: 0.9 },
    {
      name: '1',
      phaseType: {
        alpha: [1, 0],
        generator: [
          [-2, 2],
          [0, -1],
        ],
      },
    },
    {
      name: 'a: b',
      samples: [1, 2, 4],
      machines: [{}, { mean: 3 }],
      stops: [{ name: 'jam', mtbf: 50, samples: [1, 3] }],
    },
    { name: 'd', distribution: 'weibull', rate: 0.5, cv: 0.3, yield: 0.97 },
  ];
  const search = {
    target: 0.2,
    min: [0, 1, 0],
    max: [null, 5, 9],
    cost: 2.5,
    maxLeadTime: 30,
    timeLimit: '90s',
    thorough: true,
    enumerate: false,
    seed: 3,
    precision: '0.2%',
  };
  const vary = { 'no.mttr': [1, 5], 'd.rate': [0.5, 0.6] };
  await expectRoundTrip({ timeUnit: 'min', stations, search, vary });
  await expectRoundTrip({ stations, search, vary });
  await expectRoundTrip(join(ROOT, 'examples', 'engine-block.csv'), {
    budget: '4..30',
    fits: ['coxian', 'two-moment'],
  });
});
