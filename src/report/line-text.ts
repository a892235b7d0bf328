import type { WrittenStation } from '../solver/model/station.js';
import type { Performance, StationPerformance } from '../solver/types.js';
import type { Study } from '../study/types.js';
import { percent, plural, printable, rate, rateUnit, significant, type TimeUnit, time } from './format.js';
import { type Table, textTable, withoutEmptyColumns } from './table.js';

/** The line as it was understood, so that a misreading shows before any result does. */
export function lineTable({
  stations,
  buffers,
  timeUnit,
}: Pick<Study, 'stations' | 'buffers' | 'timeUnit'>): Table {
  const optional = (value?: number): string => (value === undefined ? '' : time(value, timeUnit));
  return withoutEmptyColumns({
    headings: ['Station', 'Mean', 'SCV', 'Times', 'MTBF', 'MTTR', 'Buffer after'],
    rows: stations.map((station, position) => [
      station.name,
      time(station.mean, timeUnit),
      significant(station.scv, 3),
      describeShape(station),
      optional(station.mtbf),
      optional(station.mttr),
      String(buffers?.[position] ?? ''),
    ]),
  });
}

export function lineText(study: Study): string {
  return `${printable(study.name)}: ${plural(study.stations.length, 'station')}\n\n${textTable(lineTable(study))}`;
}

function sharesTable(
  stations: Partial<StationPerformance>[],
  capacities: readonly number[],
  levels: number[],
): Table {
  const anyDown = stations.some(({ down }) => down);
  return withoutEmptyColumns({
    headings: ['Station', 'Working', 'Blocked', 'Starved', 'Down', 'Buffer after', 'Mean level'],
    rows: stations.map(({ name = '', working = 0, blocked = 0, starved = 0, down = 0 }, position) => [
      name,
      percent(working),
      percent(blocked),
      percent(starved),
      anyDown ? percent(down) : '',
      String(capacities[position] ?? ''),
      levels[position]?.toFixed(2) ?? '',
    ]),
  });
}

export function describeMethod({ method, fit }: { method: string; fit: string | null }): string {
  return fit ? `${method}, ${fit} fit` : method;
}

export function performanceText(performance: Performance, unit: TimeUnit): string {
  const { stations, buffers } = performance;
  const facts = [
    `Throughput  ${rate(performance, unit)} ${rateUnit(unit)} (${describeMethod(performance)})`,
    `WIP         ${significant(performance.wip)} parts`,
    `Lead time   ${time(performance.leadTime, unit)}`,
    `Bottleneck  ${printable(performance.bottleneck)}`,
  ];
  const shares = sharesTable(
    stations,
    buffers.map(({ capacity }) => capacity),
    buffers.map(({ meanLevel }) => meanLevel),
  );
  return [facts.join('\n'), textTable(shares), ...warningsText(performance.warnings)].join('\n\n');
}

export function warningsText(warnings: string[]): string[] {
  return warnings.length > 0 ? [warnings.map((warning) => `Warning: ${printable(warning)}`).join('\n')] : [];
}

function describeShape({ samples, phaseType, distribution, scv }: WrittenStation): string {
  if (samples) return plural(samples.length, 'sample');
  if (phaseType) return plural(phaseType.alpha.length, 'phase');
  return scv === 0
    ? 'constant'
    : (distribution ?? (scv === 1 ? 'exponential' : scv < 1 ? 'mixed erlang' : 'hyperexponential'));
}
