// Prints the table of errors and costs in docs/methods.md.
import { evaluate, METHODS } from '../dist/solver/index.js';
import { markdownTable, median, reference } from './measure.js';

const lines = reference('lines');
const percent = (share) => `${(100 * share).toFixed(2)}%`;

function measure(method, family) {
  const solved = lines
    .filter((line) => line.family === family)
    .flatMap((line) => {
      const started = performance.now();
      try {
        const { throughput, warnings } = evaluate(line, { method });
        return [
          {
            error: Math.abs(throughput / line.throughput - 1),
            milliseconds: performance.now() - started,
            warned: warnings.length > 0,
          },
        ];
      } catch (error) {
        if (!/states|converge/.test(error.message)) throw error;
        return [];
      }
    });
  if (solved.length === 0) return [method, family, 0, '', '', '', '', ''];
  const errors = solved.map(({ error }) => error);
  const times = solved.map(({ milliseconds }) => milliseconds);
  const mean = errors.reduce((a, b) => a + b) / errors.length;
  const warned = solved.filter((line) => line.warned).length;
  return [
    method,
    family,
    solved.length,
    percent(mean),
    percent(Math.max(...errors)),
    warned,
    median(times).toFixed(0),
    Math.max(...times).toFixed(0),
  ];
}

const families = [...new Set(lines.map(({ family }) => family))];
const rows = METHODS.flatMap((method) => families.map((family) => measure(method, family)));
console.log(
  markdownTable(
    ['Method', 'Family', 'Solved of 11', 'Mean error', 'Worst error', 'Warned', 'Median ms', 'Longest ms'],
    rows,
  ),
);
