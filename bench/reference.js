// Simulates the lines behind test/reference again, with the C++ event list, and prints how far the stored values are
// from that. Arguments: the good parts for each line, and then some files' names to check only those.
// Exits with 1 if any value is further off than chance explains.
import { evaluate } from '../dist/solver/index.js';
import {
  MOST_STANDARD_ERRORS,
  NORMAL_95,
  ownEstimate,
  referenceEstimate,
  standardErrorsApart,
} from './baselines/agreement.js';
import { runEventList } from './baselines/simulators.js';
import { markdownTable, median, reference } from './measure.js';

/** Few, so that each is long enough to be independent of the last even with large buffers and rare failures. */
const BATCHES = 40;
/** Below this, a batch is too short to warm the longest lines up. */
const FEWEST_PARTS = 200_000;

const [givenParts = 1_000_000, ...named] = process.argv.slice(2);
const parts = Number(givenParts);

let seed = 0;
const simulate = (line) =>
  runEventList(line, { batches: BATCHES, batchParts: Math.ceil(parts / BATCHES), seed: ++seed });

function compare(id, measure, fresh, expected) {
  const apart = standardErrorsApart(fresh, expected);
  const [one, other] = [fresh, expected].map(({ value }) => value.toPrecision(5));
  console.error(`${id}  ${measure}  ${one} against ${other}  ${apart.toFixed(1)} standard errors`);
  const resolution = (NORMAL_95 * Math.hypot(fresh.standardError, expected.standardError)) / expected.value;
  return { id, apart: Math.abs(apart), resolution };
}

const againstStored = ({ id, throughput, halfWidth }, run) =>
  compare(id, 'throughput', run.throughput, referenceEstimate(throughput, halfWidth));

const serialLine = (row) =>
  againstStored(row, simulate({ stations: row.stations, buffers: row.buffers ?? row.bestKnown }));

/** The file holds no throughputs. Tables judge its plans by tandemline's simulation, so that is what is checked. */
function budgetPlan({ id, study: { search, ...rest }, bestKnown: { buffers } }) {
  const line = { ...rest, buffers };
  const own = ownEstimate(evaluate(line, { method: 'simulation' }));
  return compare(id, 'throughput', simulate(line).throughput, own);
}

function paperLine({ table, stations, distribution, scv, buffer, resimulated, halfWidth }) {
  const id = `table ${table}, ${stations} stations, SCV ${scv}, buffers of ${buffer}`;
  const line = {
    stations: new Array(stations).fill({ mean: 1, scv, distribution }),
    buffers: new Array(stations - 1).fill(buffer),
  };
  return againstStored({ id, throughput: resimulated, halfWidth }, simulate(line));
}

function generalFile(rows) {
  const runs = rows.map(({ line }) => simulate(line));
  return {
    throughput: rows.map((row, i) => againstStored(row, runs[i])),
    WIP: rows.map(({ id, wip, wipHalfWidth }, i) =>
      compare(id, 'WIP', runs[i].wip, referenceEstimate(wip, wipHalfWidth)),
    ),
  };
}

const CHECKS = {
  lines: (rows) => ({ throughput: rows.map(serialLine) }),
  general: generalFile,
  networks: generalFile,
  'paper-tables': (rows) => ({ resimulated: rows.map(paperLine) }),
  allocations: (rows) => ({ 'best known': rows.map(serialLine) }),
  published: (rows) => ({ 'published allocation': rows.map(serialLine) }),
  plans: (rows) => ({
    'best known for a budget, against tandemline': rows
      .filter(({ id }) => id.startsWith('budget-'))
      .map(budgetPlan),
  }),
};

const files = Object.keys(CHECKS);
if (!Number.isInteger(parts) || parts < FEWEST_PARTS || named.some((name) => !files.includes(name))) {
  console.error(
    `Give the parts for each line, at least ${FEWEST_PARTS}, and then any of: ${files.join(', ')}.`,
  );
  process.exit(2);
}

const groups = (named.length > 0 ? named : files).flatMap((file) =>
  Object.entries(CHECKS[file](reference(file))).map(([what, comparisons]) => ({
    name: `\`${file}.json\`, ${what}`,
    comparisons,
  })),
);

const rows = groups.map(({ name, comparisons }) => {
  const [worst] = comparisons.toSorted((a, b) => b.apart - a.apart);
  const squares = comparisons.reduce((total, { apart }) => total + apart ** 2, 0);
  return [
    name,
    comparisons.length,
    `${worst.apart.toFixed(1)} (${worst.id})`,
    Math.sqrt(squares / comparisons.length).toFixed(2),
    `±${(100 * median(comparisons.map(({ resolution }) => resolution))).toFixed(2)}%`,
  ];
});
console.log(
  `${parts.toLocaleString('en')} parts for each line. By chance alone, the root mean square is near 1.\n`,
);
console.log(
  markdownTable(
    [
      'Values',
      'Count',
      'Worst, in standard errors',
      'Root mean square',
      'Median 95% interval of a difference',
    ],
    rows,
  ),
);

for (const { id, apart } of groups.flatMap(({ comparisons }) => comparisons)) {
  if (apart <= MOST_STANDARD_ERRORS) continue;
  console.error(`${id} is ${apart.toFixed(1)} standard errors off, which chance does not explain.`);
  process.exitCode = 1;
}
