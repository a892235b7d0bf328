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
        const { throughput, warnings } = evaluate(
          { stations: line.stations, buffers: line.buffers },
          { method },
        );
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
const general = reference('general').map((known) => {
  const started = performance.now();
  const { throughput, wip } = evaluate(known.line);
  const errors = [throughput / known.throughput, wip / known.wip].map((ratio) => Math.abs(ratio - 1));
  return { errors, seconds: (performance.now() - started) / 1000 };
});
const [worst, worstWip] = [0, 1].map((measure) =>
  percent(Math.max(...general.map(({ errors }) => errors[measure]))),
);
const times = general.map(({ seconds }) => seconds);
console.log(
  `On ${general.length} general lines the worst error is ${worst} in throughput and ${worstWip} in WIP. One takes ${median(times).toFixed(1)} s at the median, and ${Math.max(...times).toFixed(1)} s at most.\n`,
);
console.log(
  markdownTable(
    ['Method', 'Family', 'Solved of 11', 'Mean error', 'Worst error', 'Warned', 'Median ms', 'Longest ms'],
    rows,
  ),
);
