import { truncateSync } from 'node:fs';
import { zipSync } from 'fflate';
import { test } from 'vitest';
import { loadStudy } from '../../src/study/load.js';
import { newFile, newFolder } from '../support/files.js';
import { expectRefusal, read } from '../support/reading.js';

const ONE = { mean: 1, scv: 1 };
const upTo = (count) => Array.from({ length: count }, (_, i) => i + 1);
const laughs = upTo(9).map((level) => `l${level}: &l${level} [${new Array(9).fill(`*l${level - 1}`)}]`);

test.each([
  ['stations in a study', 'a.json', { stations: new Array(1001).fill(ONE) }, /1 to 1000 stations; got 1001/],
  ['stations in a table', 'a.csv', `mean,scv\n${'1,1\n'.repeat(100_000)}`, /at most 1000/],
  ['buffer size', 'a.json', { stations: [ONE, ONE], buffers: [100_001] }, /0 to 100000/],
  ['phases', 'a.json', { stations: [{ phaseType: { alpha: upTo(51), generator: [] } }] }, /at most 50/],
  [
    'scenarios',
    'a.json',
    { stations: [ONE], vary: { '1.mean': upTo(40), '1.scv': upTo(40) } },
    /scenarios.*1000; got 1600/,
  ],
  ['rows', 'a.csv', '1\n'.repeat(5_200_000), /5200000 rows/],
  ['nesting', 'a.yaml', `stations: ${'['.repeat(100_000)}`, /nest/],
  ['aliases', 'a.yaml', `a: &a 1\nstations: [${new Array(6000).fill('*a')}]`, /alias/],
  ['aliases within aliases', 'a.yaml', ['l0: &l0 [1]', ...laughs].join('\n'), /aliases written out/],
  ['an alias within itself', 'a.yaml', 'stations: &a [*a]', /nested|alias/],
])('refuses too many %s', (_, name, content, message) => expectRefusal(read(name, content), message));

test('refuses a file that is too large, a folder, and a workbook that unpacks to too much', async () => {
  const file = newFile('a.csv', '');
  truncateSync(file, 129 * 2 ** 20);
  await expectRefusal(loadStudy(file), /limit of 128 MB/);
  await expectRefusal(loadStudy(newFolder()), /a folder/);
  const archive = Buffer.from(zipSync({ 'xl/workbook.xml': new Uint8Array(201 * 2 ** 20) }, { level: 1 }));
  await expectRefusal(read('a.xlsx', archive), /unpacks to 201 MB/);
});
