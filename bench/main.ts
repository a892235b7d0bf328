import { fitTwoMoment } from '../dist/solver/fits/two-moment.js';
import { evaluate } from '../dist/solver/index.js';
import { denseMoonShin } from '../test/oracles/dense-moon-shin.js';
import { secondsPerCall } from './measure.js';

const buffers = new Array(9).fill(10);
const fast = secondsPerCall(() =>
  evaluate({ stations: new Array(10).fill({ mean: 1, scv: 0.25 }), buffers }, { method: 'moon-shin' }),
);
const dense = secondsPerCall(() => denseMoonShin(new Array(10).fill(fitTwoMoment(1, 0.25)), buffers));
console.log(
  `moon-shin, ten Erlang-4 stations, buffers of 10: ${(dense / fast).toFixed(0)}× the dense version (${(fast * 1000).toFixed(1)} ms)`,
);
