import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { evaluate } from '../../dist/solver/index.js';
import { checkAgreement, secondsPerCall, showSeconds } from '../measure.js';
import { newFolder } from '../process.js';

const [STATIONS, BUFFER, PRECISION] = [10, 5, 0.001];
const [PLAIN_PARTS, BATCHES, SIMPY_PARTS, SEEDS] = [20_000_000, 1000, 20_000, 20];
const baseline = (name) => fileURLToPath(new URL(`../baselines/${name}`, import.meta.url));
const numbersFrom = (program, args) =>
  execFileSync(program, args.map(String), { encoding: 'utf8', stdio: 'pipe' }).split(' ').map(Number);

/** Time to ±0.1%. tandemline stops by its own rule; the baselines are credited with just the parts they need. */
export function* simulation() {
  const line = {
    stations: new Array(STATIONS).fill({ mean: 1, scv: 1 }),
    buffers: new Array(STATIONS - 1).fill(BUFFER),
  };
  const simulate = (seed) => evaluate(line, { method: 'simulation', precision: PRECISION, seed });
  const ours = secondsPerCall(() => Array.from({ length: SEEDS }, (_, seed) => simulate(seed))) / SEEDS;

  const program = join(newFolder(), 'recursion');
  execFileSync('g++', ['-O3', '-o', program, baseline('recursion.cpp')]);
  const [seconds, throughput, halfWidth] = numbersFrom(program, [STATIONS, BUFFER, PLAIN_PARTS, BATCHES]);
  checkAgreement('tandemline and the C++ loop', simulate(1).throughput, throughput, 3 * PRECISION);
  const partsNeeded = PLAIN_PARTS * (halfWidth / throughput / PRECISION) ** 2;
  const plain = (seconds * partsNeeded) / PLAIN_PARTS;
  yield {
    measure: 'Simulation, ten exponential stations, to ±0.1%',
    against: 'a plain C++ loop at -O3',
    bar: 0.5,
    goal: 2,
    ratio: plain / ours,
    detail: `${showSeconds(ours)}, ${showSeconds(plain)}`,
  };

  // Debian's SimPy is installed for Debian's Python, which need not be the first on the PATH.
  const [simpySeconds, simpyThroughput] = numbersFrom(process.env.PYTHON ?? '/usr/bin/python3', [
    baseline('line.py'),
    STATIONS,
    BUFFER,
    SIMPY_PARTS,
  ]);
  checkAgreement('SimPy and the C++ loop', simpyThroughput, throughput, 0.03);
  const simpy = (simpySeconds * partsNeeded) / SIMPY_PARTS;
  yield {
    measure: 'The same',
    against: 'the line in SimPy',
    bar: 100,
    goal: 500,
    ratio: simpy / ours,
    detail: `${showSeconds(ours)}, ${showSeconds(simpy)}`,
  };
}
