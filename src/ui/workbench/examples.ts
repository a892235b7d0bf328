import { readFileSync } from 'node:fs';
import { packagePath } from '../../package.js';
import type { Calls } from './protocol.js';

/** Each with the files that it names. */
const EXAMPLES: [title: string, ...files: string[]][] = [
  ['A spreadsheet of eight stations', 'engine-block.csv'],
  ['Observed times and what-ifs', 'what-if.yaml', 'wash-times.csv'],
  ['Side lines, scrap and pallets', 'assembly-line.yaml'],
  ['Machines and spares to buy', 'pump-housing.yaml'],
  ['A bottling line, in metres', 'bottling.yaml'],
];

export function readExamples(): Calls['examples'][1]['examples'] {
  return EXAMPLES.map(([title, ...names]) => ({
    name: names[0],
    title,
    files: names.map((name) => ({ name, base64: readFileSync(packagePath('examples', name), 'base64') })),
  }));
}
