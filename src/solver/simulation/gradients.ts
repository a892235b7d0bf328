import { typicalVariance } from '../model/capacity.js';
import { isNetwork, placesCanHurt } from '../model/features.js';
import type { Line } from '../model/line.js';

/** With less variance than this, so many paths tie that the critical one says little. */
const LEAST_VARIANCE = 1e-3;

/**
 * The gradients take each place to save a cycle, and to change nothing else. That fails where parts move in lumps, where
 * arrivals are lost, and where a place changes who does what. In a network no critical path is traced.
 */
export function worthOfGradients(line: Line): 'nothing' | 'a start' | 'the answer' {
  if (typicalVariance(line) === 0 || isNetwork(line) || (line.isFlow && line.loops.length > 0))
    return 'nothing';
  const isSmooth = line.stations.every(({ batch, arrivals }) => batch === 1 && !arrivals);
  return isSmooth && !placesCanHurt(line) && typicalVariance(line) >= LEAST_VARIANCE
    ? 'the answer'
    : 'a start';
}
