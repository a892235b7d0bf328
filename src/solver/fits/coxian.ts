import { series } from '../phase-type.js';
import type { PhaseType } from '../types.js';
import { BORDER, fitTwoMoment } from './two-moment.js';

/** Marie's two-phase Coxian. Two phases cannot be steadier than SCV 0.5; below that this is the two-moment fit. */
export function fitCoxian(mean: number, scv: number): PhaseType {
  if (scv <= 0.5 + BORDER || Math.abs(scv - 1) <= BORDER) return fitTwoMoment(mean, scv);
  return series([1], [2 / mean, 1 / (mean * scv)], [1 / (2 * scv)]);
}
