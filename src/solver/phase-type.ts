import { LuDecomposition, Matrix } from 'ml-matrix';
import { sum } from './numeric/sums.js';
import type { PhaseType } from './types.js';

/** E[T], E[T²], E[T³]. */
export type RawMoments = [number, number, number];

export function phaseTypeMoments({ alpha, generator }: PhaseType): RawMoments {
  const negated = new LuDecomposition(new Matrix(generator).neg());
  const first = negated.solve(Matrix.ones(alpha.length, 1));
  const second = negated.solve(first).mul(2);
  const third = negated.solve(second).mul(3);
  const start = Matrix.rowVector(alpha);
  return [start.dot(first), start.dot(second), start.dot(third)];
}

export function exitRates({ generator }: PhaseType): number[] {
  return generator.map((row, phase) => {
    const rate = -sum(row);
    return rate > -row[phase] * 1e-14 ? rate : 0;
  });
}

/** Phases in a row: each leads to the next with probability `onward[phase]` (1 if left out), or else ends. */
export function series(alpha: number[], rates: number[], onward: number[] = []): PhaseType {
  const generator = rates.map((rate, phase) =>
    rates.map((_, next) => {
      if (next === phase) return -rate;
      return next === phase + 1 ? rate * (onward[phase] ?? 1) : 0;
    }),
  );
  return { alpha: rates.map((_, phase) => alpha[phase] ?? 0), generator };
}

export function erlang(phases: number, mean: number): PhaseType {
  return series([1], new Array<number>(phases).fill(phases / mean));
}

export function scaleTime({ alpha, generator }: PhaseType, factor: number): PhaseType {
  return { alpha, generator: generator.map((row) => row.map((rate) => rate / factor)) };
}

/** The time for all passes of a part: where one would end, the next begins with this chance. */
export function withRework(time: PhaseType, chance: number): PhaseType {
  if (chance === 0) return time;
  const { alpha, generator } = time;
  const exits = exitRates(time);
  return {
    alpha,
    generator: generator.map((row, phase) =>
      row.map((rate, next) => rate + chance * exits[phase] * alpha[next]),
    ),
  };
}

/** The time to finish a part, repairs included. Each phase of work is followed by its own copy of every repair's phases. */
export function withFailures(
  { alpha, generator }: PhaseType,
  failures: { mtbf: number; repair: PhaseType }[],
): PhaseType {
  if (failures.length === 0) return { alpha, generator };
  const stride = 1 + sum(failures.map(({ repair }) => repair.alpha.length));
  const size = alpha.length * stride;
  const whole = Array.from({ length: size }, () => new Array<number>(size).fill(0));
  for (const [phase, row] of generator.entries()) {
    const working = phase * stride;
    for (const [next, rate] of row.entries()) whole[working][next * stride] = rate;
    let first = working + 1;
    for (const { mtbf, repair } of failures) {
      whole[working][working] -= 1 / mtbf;
      for (const [step, exit] of exitRates(repair).entries()) {
        whole[working][first + step] = repair.alpha[step] / mtbf;
        whole[first + step].splice(first, repair.alpha.length, ...repair.generator[step]);
        whole[first + step][working] = exit;
      }
      first += repair.alpha.length;
    }
  }
  return {
    alpha: whole.map((_, state) => (state % stride === 0 ? alpha[state / stride] : 0)),
    generator: whole,
  };
}
