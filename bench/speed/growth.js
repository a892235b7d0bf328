import { evaluate } from '../../dist/solver/index.js';
import { markdownTable, secondsPerCall, showSeconds } from '../measure.js';

const lineOf = (count, buffer) => ({
  stations: Array.from({ length: count }, (_, i) => ({
    mean: 0.9 + ((i * 7) % 5) / 20,
    scv: [0.5, 1, 2][i % 3],
  })),
  buffers: new Array(count - 1).fill(buffer),
});

export function growthTable() {
  const rows = [{ method: 'moon-shin' }, { method: 'window', width: 2 }, { method: 'simulation' }].map(
    (options) => {
      const [base, longer, larger] = [lineOf(10, 5), lineOf(100, 5), lineOf(10, 50)].map((line) =>
        secondsPerCall(() => evaluate(line, options), 0.5),
      );
      return [
        `\`${options.method}\`${options.width ? ', width 2' : ''}`,
        showSeconds(base),
        ...[longer, larger].map((seconds) => `${(seconds / base).toFixed(1)}×`),
      ];
    },
  );
  return markdownTable(['Method', '10 stations, buffers of 5', '100 stations', 'Buffers of 50'], rows);
}
