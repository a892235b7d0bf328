// Prints the tables of ratios and of growth in docs/benchmarks.md. Name some parts to run only those.
import { cpus } from 'node:os';
import { markdownTable } from './measure.js';
import { climb } from './speed/climb.js';
import { dense, warm } from './speed/decomposition.js';
import { growthTable } from './speed/growth.js';
import { simulation } from './speed/simulation.js';
import { start } from './speed/start.js';
import { sweep } from './speed/sweep.js';

const isWanted = (name) => process.argv.length === 2 || process.argv.includes(name);

function toRow({ measure, against, bar, goal, ratio, detail }) {
  // Where the goal is below the bar, less is better.
  const [sign, under] = goal > bar ? [1, ''] : [-1, 'under '];
  const verdict = sign * ratio >= sign * goal ? 'goal' : sign * ratio >= sign * bar ? 'bar' : 'MISSED';
  return [
    measure,
    against,
    `${Number(ratio.toPrecision(3))}×`,
    `${under}${bar}×`,
    `${under}${goal}×`,
    verdict,
    detail,
  ];
}

const rows = [];
for (const [name, part] of Object.entries({ dense, warm, simulation, sweep, climb, start })) {
  if (!isWanted(name)) continue;
  try {
    for await (const result of part()) {
      rows.push(toRow(result));
      console.error(rows.at(-1).join('  '));
    }
  } catch (error) {
    if (error.code !== 'ENOENT' && !/No module named/.test(error.message)) throw error;
    console.error(`Skipped the rest of ${name}, whose baselines need g++ and SimPy: ${error.message}`);
  }
}
console.log(`${cpus().length} cores of ${cpus()[0].model}, Node ${process.versions.node}\n`);
console.log(markdownTable(['Measure', 'Against', 'Ratio', 'Bar', 'Goal', 'Meets', 'Ours, theirs'], rows));
if (isWanted('growth')) console.log(`\n${growthTable()}`);
