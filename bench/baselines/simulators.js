// Runs a line on a baseline, and gives estimates from the run.
import { modelOf, toWords } from './model.js';
import { compiled, jsonFrom, pythonScript } from './programs.js';

const sum = (values) => values.reduce((total, value) => total + value, 0);

/** A ratio of two totals, with its standard error from batch means by the delta method. */
function ratioOf(batches, amountOf) {
  const duration = sum(batches.map((batch) => batch.duration));
  const value = sum(batches.map(amountOf)) / duration;
  const squares = sum(batches.map((batch) => (amountOf(batch) - value * batch.duration) ** 2));
  return { value, standardError: Math.sqrt((squares * batches.length) / (batches.length - 1)) / duration };
}

function runCompiled(name, line, { batches: count, batchParts, seed }) {
  const { seconds, batches } = jsonFrom(compiled(name), [count, batchParts, seed], toWords(modelOf(line)));
  return { batches, parts: count * batchParts, seconds, throughput: ratioOf(batches, () => batchParts) };
}

export function runEventList(line, length) {
  const { batches, ...run } = runCompiled('events', line, length);
  return { ...run, wip: ratioOf(batches, ({ partTime }) => partTime) };
}

export function runRecursion(line, length) {
  const { parts, seconds, throughput } = runCompiled('recursion', line, length);
  return { parts, seconds, throughput };
}

export function runFlow(line, length) {
  const { seconds, throughput } = runCompiled('flow', line, length);
  return { seconds, throughput };
}

/** Too short a run for an error of its own. */
export function runSimPy(line, { warmUpParts, parts, seed }) {
  const command = pythonScript('simpy_line', 'simpy', 'python3-simpy3');
  const { seconds, throughput } = jsonFrom(
    command,
    [warmUpParts, parts, seed],
    JSON.stringify(modelOf(line)),
  );
  return { parts, seconds, throughput: { value: throughput } };
}
