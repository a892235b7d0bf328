import { refuse } from '../solver/checks.js';
import type { Study } from './types.js';

export function toThroughput(field: string, value: number | string, _unit: Study['timeUnit']): number {
  return typeof value === 'number' && value > 0 ? value : refuse(field, 'a throughput above 0', value);
}
