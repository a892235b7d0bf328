// Prints the table of reading times in docs/benchmarks.md: `evaluate` on one station with many observed times.
import { statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { workbook } from '../test/support/workbook.js';
import { markdownTable } from './measure.js';
import { newFolder, runCommand, writeStudy } from './process.js';

const timeOf = (i) => 40 + ((i * 7919) % 2003) / 100;
const stamp = (seconds) => new Date(Date.UTC(2026, 0, 1) + 1000 * seconds).toISOString();
const FORMATS = {
  'bare.txt': (parts) => parts.map(timeOf).join('\n'),
  'columns.csv': (parts) =>
    `Line 4\npart;time (s)\n${parts.map((i) => `${i};${String(timeOf(i)).replace('.', ',')}`).join('\n')}`,
  'log.csv': (parts) =>
    `station,start,end\n${parts.map((i) => `saw,${stamp(61 * i)},${stamp(61 * i + timeOf(i))}`).join('\n')}`,
  'sheet.xlsx': (parts) => workbook({ Times: [['part', 'time'], ...parts.map((i) => [i, timeOf(i)])] }),
  'inline.yaml': (parts) => `stations:\n  - samples: [${parts.map(timeOf).join(', ')}]`,
};

const rows = [];
for (const [name, write] of Object.entries(FORMATS)) {
  const cells = [];
  for (const count of [100_000, 1_000_000]) {
    const file = join(newFolder(), name);
    writeFileSync(file, await write([...Array(count).keys()]));
    const study = name.endsWith('.yaml') ? file : writeStudy({ stations: [{ samples: file }] });
    const { seconds, peakMegabytes } = await runCommand(['evaluate', study]);
    cells.push((statSync(file).size / 2 ** 20).toFixed(1), seconds.toFixed(1), peakMegabytes);
  }
  rows.push([name, ...cells]);
}
console.log(
  markdownTable(
    ['File', '100,000: file MB', 'Seconds', 'Peak MB', '1,000,000: file MB', 'Seconds', 'Peak MB'],
    rows,
  ),
);
