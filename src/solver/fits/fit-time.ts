import { momentsOf, phaseTypeOf, type Time, thirdMoment } from '../model/time.js';
import { DEFAULT_MAX_PHASES } from '../options.js';
import { perObject } from '../per-object.js';
import { erlang } from '../phase-type.js';
import { drawTimes } from '../simulation/streams.js';
import type { Fit, PhaseType } from '../types.js';
import { fitCoxian } from './coxian.js';
import { fitHyperErlang } from './hyper-erlang.js';
import { fitThreeMoment } from './three-moment.js';
import { fitTwoMoment, phasesFor } from './two-moment.js';

/** `hyper-erlang` needs samples; for a named distribution it draws this many, always the same ones. */
const DRAWN_SAMPLES = 50_000;

export interface FittedTime {
  time: PhaseType;
  /** The moment that the cap on phases kept the fit from matching. */
  capped: 'scv' | 'third moment' | null;
  /** The fit is the true time. */
  faithful: boolean;
}

/** A checked time never changes, and some fits take longer than the solve that uses them. */
const fitsOf = perObject((_time: Time) => new Map<string, FittedTime>());

export function fitTime(time: Time, fit: Fit, maxPhases = DEFAULT_MAX_PHASES): FittedTime {
  if (fit === 'two-moment' || fit === 'coxian') return computeFit(time, fit, maxPhases);
  const fits = fitsOf(time);
  const fitted = fits.get(fit + maxPhases) ?? computeFit(time, fit, maxPhases);
  fits.set(fit + maxPhases, fitted);
  return fitted;
}

function computeFit(given: Time, fit: Fit, maxPhases: number): FittedTime {
  const { mean, scv } = momentsOf(given);
  const form = phaseTypeOf(given);
  if (form && form !== 'two-moment') return { time: form, capped: null, faithful: true };
  if (phasesFor(scv) > maxPhases) return { time: erlang(maxPhases, mean), capped: 'scv', faithful: false };

  const plain: FittedTime = { time: fitTwoMoment(mean, scv), capped: null, faithful: form !== null };
  if (fit === 'coxian') {
    const time = fitCoxian(mean, scv);
    return time.alpha.length === 2 && scv > 0.5 ? { time, capped: null, faithful: false } : plain;
  }
  if (fit === 'two-moment' || plain.faithful) return plain;
  if (fit === 'hyper-erlang') {
    const samples = given.kind === 'samples' ? given.samples : drawTimes(given, DRAWN_SAMPLES);
    return { ...plain, time: fitHyperErlang(samples, mean, maxPhases) };
  }
  const time = fitThreeMoment(mean, scv, thirdMoment(given), maxPhases);
  return time ? { ...plain, time } : { ...plain, capped: 'third moment' };
}
