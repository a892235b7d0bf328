import { parse } from 'node:path';
import type { Inspection } from '../../../importer/inspection.js';
import { type Mapping, mergeMappings } from '../../../importer/mapping/mapping.js';
import { withoutUndefined } from '../../../solver/checks.js';
import type { Overrides } from '../../../study/load-from.js';
import type { StudySource } from '../../../study/open-source.js';
import type { StudyInput } from '../../../study/schema.js';
import { typedValue } from '../../draft/typed.js';
import type { TableSettings } from '../source.js';
import { type Assigned, type Assignment, withRole } from './roles.js';

// The tables with their roles, as the command would be given them.

const BREAKDOWN_FIELDS = ['availability', 'mtbf', 'mttr', 'failureRate', 'repairRate'];

export function lineTablesOf(assignment: Assignment, line: Assigned): Assigned[] {
  return [line, ...withRole(assignment, 'more')];
}

/** The logs of down time that count. The first has the settings of them all. */
function downtimeOf(assignment: Assignment): Assigned[] {
  const logs = withRole(assignment, 'downtime');
  return logs[0]?.settings.breakdowns === 'table' ? [] : logs;
}

/** The keys of the line's columns that give breakdowns. */
export function breakdownKeys(inspection: Inspection | undefined): string[] {
  return (
    inspection?.columns.filter(({ field }) => BREAKDOWN_FIELDS.includes(field)).map(({ key }) => key) ?? []
  );
}

/** A study has one `rename` and one `state` for all its files, and its log of down time shares no column with its line. */
export function mappingsOf(
  ofLine: Mapping,
  inspection: Inspection | undefined,
  log: TableSettings | undefined,
): { line: Mapping; downtime?: Pick<Mapping, 'map' | 'where' | 'range' | 'header'> & { covers?: string } } {
  if (!log) return { line: ofLine };
  const { rename, state, map = {}, where = {}, range, header } = log.mapping ?? {};
  const replaced = log.breakdowns === 'log' ? breakdownKeys(inspection) : [];
  const ignored =
    replaced.length > 0 ? Object.fromEntries(replaced.map((key) => [key, 'ignore'])) : undefined;
  return {
    line: mergeMappings(ofLine, { map: ignored, rename, state }),
    downtime: withoutUndefined({ map, where, range, header, covers: log.covers }),
  };
}

export function stationCountOf({ stationCount }: TableSettings): number | string | undefined {
  return stationCount === undefined ? undefined : typedValue(stationCount);
}

export function studyOf(
  assignment: Assignment,
  line: Assigned,
  inspection: Inspection | undefined,
): { source: StudySource; flags: Overrides } {
  const { saved, tables } = assignment;
  if (saved && assignment.isAsWritten) return { source: saved.id, flags: {} };
  const logs = downtimeOf(assignment);
  const mappings = mappingsOf(line.settings.mapping ?? {}, inspection, logs[0]?.settings);
  const ofLog = mappings.downtime && { ...mappings.downtime, file: logs.map(({ id }) => id) };
  const flags: Overrides = withoutUndefined({
    ...mappings.line,
    downtime: ofLog,
    stationCount: stationCountOf(line.settings),
  });
  const ids = lineTablesOf(assignment, line).map(({ id }) => id);
  if (!line.inspection) return { source: ids, flags };
  if (!saved) return { source: ids, flags: { ...flags, name: parse(line.file).name } };
  // A log that the study names must be there, unless the user has dealt with one.
  const isSettled = tables.some(({ settings }) => settings.role === 'downtime' || settings.role === 'unused');
  const { downtime, ...rest } = saved.rest;
  const document = {
    name: parse(saved.id).name.replace(/\.mapping$/, ''),
    ...rest,
    stations: { file: ids },
    downtime: isSettled ? undefined : downtime,
  };
  return { source: withoutUndefined(document) as StudyInput, flags };
}
