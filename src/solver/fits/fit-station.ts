import { isPhaseType, thirdMoment } from '../distributions.js';
import { erlang } from '../phase-type.js';
import { drawTimes } from '../simulation/samplers.js';
import type { Fit, PhaseType, Station } from '../types.js';
import { fitCoxian } from './coxian.js';
import { fitHyperErlang } from './hyper-erlang.js';
import { fitThreeMoment } from './three-moment.js';
import { fitTwoMoment, phasesFor } from './two-moment.js';

export const DEFAULT_MAX_PHASES = 20;
/** `hyper-erlang` needs samples; for a named distribution it draws this many, always the same ones. */
const DRAWN_SAMPLES = 50_000;

export interface FittedTime {
  /** Processing alone, without repairs. */
  time: PhaseType;
  /** The moment that the cap on phases kept the fit from matching. */
  capped: 'scv' | 'third moment' | null;
  /** The fit is the station's true time. */
  faithful: boolean;
}

/** A checked station never changes, and some fits take longer than the solve that uses them. */
const known = new WeakMap<Station, Map<string, FittedTime>>();

export function fitStation(station: Station, fit: Fit, maxPhases = DEFAULT_MAX_PHASES): FittedTime {
  if (fit === 'two-moment' || fit === 'coxian') return computeFit(station, fit, maxPhases);
  const fits = known.get(station) ?? new Map<string, FittedTime>();
  const fitted = fits.get(fit + maxPhases) ?? computeFit(station, fit, maxPhases);
  known.set(station, fits.set(fit + maxPhases, fitted));
  return fitted;
}

function computeFit(station: Station, fit: Fit, maxPhases: number): FittedTime {
  const { mean, scv, phaseType, samples } = station;
  if (phaseType) return { time: phaseType, capped: null, faithful: true };
  if (phasesFor(scv) > maxPhases) return { time: erlang(maxPhases, mean), capped: 'scv', faithful: false };

  const plain: FittedTime = { time: fitTwoMoment(mean, scv), capped: null, faithful: isPhaseType(station) };
  if (fit === 'coxian') {
    const time = fitCoxian(mean, scv);
    return time.alpha.length === 2 && scv > 0.5 ? { time, capped: null, faithful: false } : plain;
  }
  if (fit === 'two-moment' || plain.faithful) return plain;
  if (fit === 'hyper-erlang')
    return { ...plain, time: fitHyperErlang(samples ?? drawTimes(station, DRAWN_SAMPLES), mean, maxPhases) };
  const time = fitThreeMoment(mean, scv, thirdMoment(station), maxPhases);
  return time ? { ...plain, time } : { ...plain, capped: 'third moment' };
}
