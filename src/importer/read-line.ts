import type { Found } from './apply/found.js';
import { mapTable } from './apply/select.js';
import { readStationTable, readTimeStudy } from './apply/tables/stations.js';
import { chooseKind } from './detect/choose-kind.js';
import { askAboutLines } from './detect/groups.js';
import type { Kind } from './detect/kind.js';
import { findClock } from './detect/logs/clock.js';
import { mappingOf } from './detect/mapping-of.js';
import { Sheet } from './detect/sheet.js';
import { askAboutTables, reportRowsBelow } from './detect/tables/blocks.js';
import { routing, stations, tasks } from './detect/tables/lists.js';
import { times } from './detect/tables/times.js';
import { askAboutTimeFormats } from './detect/time-questions.js';
import type { Grid } from './grid/grid.js';
import { wholeOf } from './grid/pieces.js';
import { parts, states, stops } from './logs/kinds.js';
import { readLog } from './logs/parts.js';
import type { KindName } from './mapping/kinds.js';
import { type Mapping, pickMapping } from './mapping/mapping.js';
import type { ReadOptions } from './mapping/reading.js';

const KINDS: Record<KindName, Kind> = { stations, tasks, routing, times, parts, states, stops };
/** The columns of an .alb or .IN2 file are known, so nothing is detected. */
const OF_BALANCING: Mapping = {
  as: 'tasks',
  combine: 'sum',
  header: 1,
  map: { task: 'task', time: 'mean', after: 'after' },
};

/** A whole line, read as the one kind of file that the rows bear out. */
export async function readLine(grid: Grid, options: ReadOptions): Promise<Found & { kind: KindName }> {
  if (grid.balancing) {
    const mapping = pickMapping({ ...options.mapping, ...OF_BALANCING });
    options.onProposal?.(mapping);
    return { kind: 'tasks', ...readStationTable(mapTable(grid, mapping), { ...options, mapping }) };
  }
  const sheet = new Sheet(grid, options);
  const { tail } = sheet.upright.grid;
  if (tail && !sheet.records.isLog && !findClock(sheet.records))
    return readLine(await wholeOf(grid), options);
  options.onProposal?.(mappingOf(sheet.main, options.mapping));
  askAboutTables(sheet, options);
  reportRowsBelow(grid, options);
  askAboutLines(sheet.main, options);
  askAboutTimeFormats(sheet.main, options);
  const kind = options.mapping.as ?? chooseKind(KINDS, sheet, options);
  const { streams, propose, read } = KINDS[kind];
  if (tail && !streams?.(sheet)) return readLine(await wholeOf(grid), options);
  const mapping = pickMapping({
    ...(propose?.(sheet, options) ?? mappingOf(sheet.main, options.mapping)),
    as: kind,
  });
  options.onProposal?.(mapping);
  // A log completes its own mapping, since its states and events are known only after its last row.
  if (read) return { kind, ...read(sheet, options) };
  if (kind === 'times' && !sheet.timeStudy) return { kind, ...readLog(sheet.records, options, true) };
  const readTable = kind === 'times' ? readTimeStudy : readStationTable;
  return { kind, ...readTable(mapTable(grid, mapping), { ...options, mapping }) };
}
