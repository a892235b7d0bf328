import { fitTwoMoment, mixedErlang } from './fits/two-moment.js';
import { logGamma } from './numeric/log-gamma.js';
import { bisect } from './numeric/roots.js';
import { mean as average } from './numeric/sums.js';
import { phaseTypeMoments } from './phase-type.js';
import type { Station } from './types.js';

// Facts about a station's true processing time.

/** A Weibull time is scale × E^power for an exponential E of mean 1. */
export function weibullParameters(mean: number, scv: number): { power: number; scale: number } {
  const power = bisect((p) => logGamma(1 + 2 * p) - 2 * logGamma(1 + p) - Math.log1p(scv), 0, 20);
  return { power, scale: mean / Math.exp(logGamma(1 + power)) };
}

/** Whether the true time is the given phase-type, or its own two-moment fit. */
export function isPhaseType({ scv, samples, phaseType, distribution }: Station): boolean {
  if (phaseType) return true;
  if (samples || scv === 0 || distribution === 'lognormal') return false;
  if (distribution === 'weibull') return scv === 1;
  return distribution !== 'gamma' || Number.isInteger(1 / scv);
}

/** E[T³] / mean³. */
export function thirdMoment({ mean, scv, samples, phaseType, distribution }: Station): number {
  if (scv === 0) return 1;
  if (phaseType) return phaseTypeMoments(phaseType)[2] / mean ** 3;
  if (samples) return average(samples.map((time) => (time / mean) ** 3));
  if (distribution === 'lognormal') return (1 + scv) ** 3;
  if (distribution === 'gamma') return (1 + scv) * (1 + 2 * scv);
  if (distribution === 'weibull') {
    const { power, scale } = weibullParameters(1, scv);
    return scale ** 3 * Math.exp(logGamma(1 + 3 * power));
  }
  if (scv > 1) return phaseTypeMoments(fitTwoMoment(1, scv))[2];
  const { phases, shorter, rate } = mixedErlang(1, scv);
  return (phases * (phases + 1) * (phases + 2 - 3 * shorter)) / rate ** 3;
}
