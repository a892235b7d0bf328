// Prints the table of search results in docs/search.md. Name some problems to run only those.
import { evaluateAll } from '../dist/solver/index.js';
import { markdownTable, reference } from './measure.js';
import { runCommand, writeStudy } from './process.js';

const signed = (share) => `${share < 0 ? '' : '+'}${(100 * share).toFixed(3)}%`;

const hundred = {
  id: 'mixed-100',
  stations: Array.from({ length: 100 }, (_, i) => ({
    mean: 0.75 + ((i * 37) % 41) / 100,
    scv: [0.25, 0.5, 1, 2, 3][(i * 7) % 5],
  })),
  budget: 500,
};
const problems = [
  ...reference('allocations').map((problem) => ({
    ...problem,
    against: 'best known',
    bar: problem.stations.length <= 12 ? 0.0015 : 0.003,
  })),
  ...reference('published').map((problem) => ({ ...problem, against: 'published', bar: 0.001 })),
  ...reference('plans')
    .filter(({ id }) => id.startsWith('budget-'))
    .map(({ id, study: { search, ...line }, bestKnown }) => ({
      id,
      line,
      ...search,
      bestKnown: bestKnown.buffers,
      against: 'best known',
      bar: 0.002,
    })),
  { ...hundred, against: 'even split', bar: 0 },
];

const rows = [];
for (const { id, stations, line = { stations }, budget, min, max, bestKnown, against, bar } of problems) {
  if (process.argv.length > 2 && !process.argv.slice(2).includes(id)) continue;
  const file = writeStudy({ ...line, search: { budget, min, max } });
  const { output, seconds, peakMegabytes } = await runCommand([
    'optimize',
    file,
    '--time-limit',
    '120s',
    '--json',
  ]);
  const { best, evenSplit, evaluations, warnings } = JSON.parse(output);
  // Both allocations meet the same random times, and ones that the search never saw.
  const [found, known] = evaluateAll(line, [best.buffers, bestKnown ?? evenSplit.buffers], {
    method: 'simulation',
    seed: 987_654,
    precision: 0.0003,
  });
  const difference = found.throughput / known.throughput - 1;
  const ended = best.proven
    ? 'proven'
    : warnings.some((warning) => warning.includes('time limit'))
      ? 'time limit'
      : 'by itself';
  rows.push([
    id,
    budget,
    against,
    signed(difference),
    difference >= -bar ? 'yes' : 'NO',
    seconds.toFixed(1),
    evaluations,
    peakMegabytes,
    ended,
  ]);
  console.error(rows.at(-1).join('  '));
}
console.log(
  markdownTable(
    ['Line', 'Places', 'Against', 'Difference', 'Within bar', 'Seconds', 'Evaluations', 'Peak MB', 'Ended'],
    rows,
  ),
);
