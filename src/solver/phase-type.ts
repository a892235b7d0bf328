import { LuDecomposition, Matrix } from 'ml-matrix';
import { sum } from './numeric/sums.js';
import type { PhaseType } from './types.js';

/** E[T], E[T²], E[T³]. */
export type Moments = [number, number, number];

export function phaseTypeMoments({ alpha, generator }: PhaseType): Moments {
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
    rates.map((_, next) => (next === phase ? -rate : next === phase + 1 ? rate * (onward[phase] ?? 1) : 0)),
  );
  return { alpha: rates.map((_, phase) => alpha[phase] ?? 0), generator };
}

export function erlang(phases: number, mean: number): PhaseType {
  return series([1], new Array<number>(phases).fill(phases / mean));
}

export function scaleTime({ alpha, generator }: PhaseType, factor: number): PhaseType {
  return { alpha, generator: generator.map((row) => row.map((rate) => rate / factor)) };
}

/** The time to finish a part, repairs included: phase 2j works, and phase 2j + 1 is its copy under repair. */
export function withBreakdowns({ alpha, generator }: PhaseType, mtbf: number, mttr: number): PhaseType {
  return {
    alpha: alpha.flatMap((probability) => [probability, 0]),
    generator: generator.flatMap((row, phase) => [
      row.flatMap((rate, next) => (next === phase ? [rate - 1 / mtbf, 1 / mtbf] : [rate, 0])),
      row.flatMap((_, next) => (next === phase ? [1 / mttr, -1 / mttr] : [0, 0])),
    ]),
  };
}
