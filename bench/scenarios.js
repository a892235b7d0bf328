// One plan for several scenarios against the best known, and what that and uncertain inputs cost in time.
import { evaluateAll } from '../dist/solver/index.js';
import { loadStudy } from '../dist/study/load.js';
import { markdownTable, reference, showSeconds, signed } from './measure.js';
import { newFolder, runCommand, writeStudy } from './process.js';

const isWanted = (work) => process.argv.length === 2 || work.includes(process.argv[2]);

async function timed(study, ...flags) {
  const args = ['optimize', writeStudy(study), ...flags, '--json'];
  const { output, seconds } = await runCommand(args, { TANDEMLINE_HOME: newFolder() });
  return { ...JSON.parse(output), seconds };
}

/** For each scenario, the throughput of each plan, on random numbers that no search has seen. */
async function throughputsOf({ scenarios, ...line }, plans) {
  const found = [];
  for (const { set } of scenarios) {
    const options = { method: 'simulation', seed: 987_654, precision: 0.0007 };
    found.push(
      evaluateAll(await loadStudy({ ...line, set }), plans, options).map(({ throughput }) => throughput),
    );
  }
  return found;
}

const rows = [];
for (const { id, study, ownBest, bestKnown } of reference('scenarios').filter(({ id }) => isWanted(id))) {
  const each = await timed(study, '--across', 'each');
  const runs = {};
  for (const across of Object.keys(bestKnown)) runs[across] = await timed(study, '--across', across);
  const pairs = Object.keys(runs).flatMap((across) => [runs[across].best.buffers, bestKnown[across].buffers]);
  const table = await throughputsOf(study, [...pairs, ...ownBest.map(({ buffers }) => buffers)]);
  const worth = {
    mean: (plan) => Math.log(table.reduce((all, own, at) => all + study.scenarios[at].weight * own[plan], 0)),
    worst: (plan) => Math.log(Math.min(...table.map((own) => own[plan]))),
    regret: (plan) => Math.min(...table.map((own, at) => own[plan] / own[pairs.length + at])),
  };
  for (const [index, [across, { seconds }]] of Object.entries(runs).entries()) {
    const gap = worth[across](2 * index) - worth[across](2 * index + 1);
    rows.push([id, across, signed(gap), showSeconds(seconds), `${(seconds / each.seconds).toFixed(2)}×`]);
    console.error(rows.at(-1).join('  '));
  }
}
console.log(markdownTable(['Line', '`across`', 'Against the best known', 'Time', 'Against `each`'], rows));

if (isWanted('uncertain')) {
  const { scenarios, ...line } = reference('scenarios').find(({ id }) => id === 'futures-10').study;
  const plain = await timed(line);
  const { seconds, drivers } = await timed({
    ...line,
    uncertain: { '*.mean': '-5%..+5%', '*.mttr': 'x0.5..x2' },
  });
  console.log(
    `\nWith ${drivers.length} uncertain inputs: ${showSeconds(seconds)}, ${(seconds / plain.seconds).toFixed(2)}× a plain search.`,
  );
}
