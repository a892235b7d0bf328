import { weibullParameters } from '../distributions.js';
import { BORDER, balancedBranches, mixedErlang, phasesFor } from '../fits/two-moment.js';
import { sum } from '../numeric/sums.js';
import { exitRates } from '../phase-type.js';
import type { PhaseType, Station } from '../types.js';
import { BLOCK, type Draws, Random } from './random.js';

/** Writes the next `count` times of one station to the start of `times`, which is a block long. */
export type Sampler = (times: Float64Array, count: number) => void;

const MOST_PHASES_MULTIPLIED = 20;
/** Below this SCV a time is constant to the precision of the draws. */
const LEAST_SCV = 1e-13;

/** The times to finish a part, repairs included. Each station has its own streams, whatever its neighbours are. */
export function createSampler(station: Station, seed: number, position: number): Sampler {
  const process = processingSampler(station, new Random(seed, 2 * position));
  const { mtbf, mttr } = station;
  return mtbf && mttr ? withRepairs(process, mtbf, mttr, new Random(seed, 2 * position + 1)) : process;
}

/** Processing times without repairs, always the same ones. */
export function drawTimes(station: Station, count: number): Float64Array {
  const times = new Float64Array(count + BLOCK);
  const draw = processingSampler(station, new Random(0, 0));
  for (let at = 0; at < count; at += BLOCK) draw(times.subarray(at), BLOCK);
  return times.subarray(0, count);
}

function processingSampler(station: Station, random: Random): Sampler {
  const { mean, scv, samples, phaseType } = station;
  if (scv < LEAST_SCV) return (times, count) => void times.fill(mean, 0, count);
  if (samples) return resample(samples, random);
  if (phaseType) return walkPhases(phaseType, random);
  const draw = namedDistribution(station);
  return (times, count) => random.fill(times, (draws) => draw(draws, count));
}

function namedDistribution({ mean, scv, distribution }: Station): (draws: Draws, count: number) => void {
  if (distribution === 'lognormal') {
    const [sigma, median] = [Math.sqrt(Math.log1p(scv)), mean / Math.sqrt(1 + scv)];
    return (draws, count) => draws.lognormals(count, sigma, median);
  }
  if (distribution === 'weibull') {
    const { power, scale } = weibullParameters(mean, scv);
    return (draws, count) => draws.weibulls(count, power, scale);
  }
  // A mixture of two Erlangs of so many phases has the gamma's skewness to within a percent.
  if (distribution === 'gamma' || phasesFor(scv) > MOST_PHASES_MULTIPLIED)
    return (draws, count) => draws.gammas(count, 1 / scv, mean * scv);
  if (scv > 1 + BORDER) {
    const { fast, rates } = balancedBranches(mean, scv);
    return (draws, count) => draws.hyperexponentials(count, 1 - fast, rates[0] / rates[1], 1 / rates[0]);
  }
  const { phases, shorter, rate } = mixedErlang(mean, scv);
  return (draws, count) => draws.erlangs(count, phases, shorter, 1 / rate);
}

function withRepairs(process: Sampler, mtbf: number, mttr: number, random: Random): Sampler {
  const machine = { untilFailure: mtbf * random.exponential() };
  return (times, count) => {
    process(times, count);
    let { untilFailure } = machine;
    for (let i = 0; i < count; i++) {
      untilFailure -= times[i];
      for (; untilFailure < 0; untilFailure += mtbf * random.exponential())
        times[i] += mttr * random.exponential();
    }
    machine.untilFailure = untilFailure;
  };
}

function resample(samples: readonly number[], random: Random): Sampler {
  return (times, count) => {
    random.fill(times, (draws) => draws.uniforms(count));
    for (let i = 0; i < count; i++) times[i] = samples[Math.floor(times[i] * samples.length)];
  };
}

function walkPhases(time: PhaseType, random: Random): Sampler {
  const end = time.alpha.length;
  const exits = exitRates(time);
  const stays = time.generator.map((row, phase) => -1 / row[phase]);
  const first = chooser(time.alpha, random);
  const nextFrom = time.generator.map((row, phase) => chooser([...row.with(phase, 0), exits[phase]], random));
  return (times, count) => {
    for (let i = 0; i < count; i++) {
      times[i] = 0;
      for (let phase = first(); phase < end; phase = nextFrom[phase]())
        times[i] += stays[phase] * random.exponential();
    }
  };
}

/** Draws an index with the given weights. */
function chooser(weights: number[], random: Random): () => number {
  const options = [...weights.keys()].filter((index) => weights[index] > 0);
  const total = sum(weights);
  if (options.length === 1) return () => options[0];
  return () => {
    let left = random.uniform() * total;
    let option = 0;
    for (; option < options.length - 1 && left >= weights[options[option]]; option++)
      left -= weights[options[option]];
    return options[option];
  };
}
