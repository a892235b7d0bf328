import { expect, test } from 'vitest';
import { run } from '../support/command.js';
import { newFile } from '../support/files.js';

const cellsOf = async (table) =>
  (await run(['evaluate', newFile('a.csv', table)])).stdout
    .split('\n\n')[1]
    .split('\n')
    .filter((line) => /^\w/.test(line))
    .map((line) => line.split(/ {2,}/));

test('the table of the line shows an availability that was given, and no MTBF that was not', async () => {
  const [headings, saw] = await cellsOf(
    'Op no,Station,Time (s),CV,Availability,MTTR (min)\n10,saw,50,0,97%,4\n',
  );
  expect(headings.map((heading, i) => `${heading} ${saw[i]}`)).toEqual([
    'Station saw',
    'Op OP10',
    'Mean 50 s',
    'CV 0',
    'Times constant',
    'Availability 97%',
    'MTTR 4 min',
  ]);
});

test('a column of times has one unit', async () => {
  const rows = await cellsOf(
    'Station,Time (s),SCV,MTBF (s),MTTR (s),Buffer\na,5,1,11820,9,1\nb,5,1,6480,9,1\nc,5,1,270,9,\n',
  );
  expect(rows.map((cells) => cells[4])).toEqual(['MTBF', '197 min', '108 min', '4.5 min']);
});
