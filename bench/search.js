// Prints the table of search results in docs/search.md. Name some problems to run only those.
import { evaluateAll } from '../dist/solver/index.js';
import { markdownTable, mixedLine, reference, signed } from './measure.js';
import { runCommand, writeStudy } from './process.js';

const problems = [
  ...reference('allocations').map((problem) => ({ ...problem, against: 'best known' })),
  ...reference('published').map((problem) => ({
    ...problem,
    against: problem.publishedRunTimedOut ? 'published, timed out' : 'published',
  })),
  ...reference('plans')
    .filter(({ id }) => id.startsWith('budget-'))
    .map(({ id, study: { search, ...line }, bestKnown }) => ({
      id,
      line,
      ...search,
      bestKnown: bestKnown.buffers,
      against: 'best known',
    })),
  ...[30, 100, 300].map((count) => ({
    id: `mixed-${count}`,
    ...mixedLine(count),
    budget: 5 * count,
    against: 'even split',
  })),
];

function describeAssurance({ best, assurance }) {
  if (best.proven) return 'proven';
  return assurance ? `${assurance.among}, ${(100 * assurance.gain).toFixed(3)}%` : '';
}

const rows = [];
for (const { id, stations, line = { stations }, budget, min, max, bestKnown, against } of problems) {
  if (process.argv.length > 2 && !process.argv.slice(2).includes(id)) continue;
  const file = writeStudy({ ...line, search: { budget, min, max } });
  const { output, seconds, peakMegabytes } = await runCommand(['optimize', file, '--json']);
  const summary = JSON.parse(output);
  const rival = bestKnown ?? summary.evenSplit.buffers;
  // Both allocations meet the same random times, and ones that the search never saw.
  const judging = { method: 'simulation', seed: 987_654, precision: bestKnown ? 0.0005 : 0.001 };
  const [found, known] =
    `${rival}` === `${summary.best.buffers}`
      ? [summary.best, summary.best]
      : evaluateAll(line, [summary.best.buffers, rival], judging);
  rows.push([
    id,
    budget,
    against,
    signed(found.throughput / known.throughput - 1),
    describeAssurance(summary),
    seconds.toFixed(1),
    summary.evaluations,
    peakMegabytes,
  ]);
  console.error(rows.at(-1).join('  '));
}
console.log(
  markdownTable(
    ['Line', 'Places', 'Against', 'Difference', 'Its own bound', 'Seconds', 'Evaluations', 'Peak MB'],
    rows,
  ),
);
