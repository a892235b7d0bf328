import type { Fit, PhaseType, Station } from '../types.js';
import { fitCoxian } from './coxian.js';
import { fitTwoMoment, phasesFor } from './two-moment.js';

export const DEFAULT_MAX_PHASES = 20;

export interface FittedTime {
  /** Processing alone, without repairs. */
  time: PhaseType;
  /** The cap on phases kept the fit from being as steady as the station. */
  capped: boolean;
}

export function fitStation(station: Station, fit: Fit, maxPhases = DEFAULT_MAX_PHASES): FittedTime {
  if (station.phaseType) return { time: station.phaseType, capped: false };
  const capped = phasesFor(station.scv) > maxPhases;
  const scv = capped ? 1 / maxPhases : station.scv;
  return { time: (fit === 'coxian' ? fitCoxian : fitTwoMoment)(station.mean, scv), capped };
}
