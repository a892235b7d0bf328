import { groupsOf, type Indexes } from '../../discovery/lists.js';
import type { LogRows, LogTable } from '../apply/logs/rows.js';
import { stationsIn } from '../apply/logs/stations.js';
import type { ReadOptions } from '../mapping/reading.js';
import { accountForRows, refuseUnread } from './left-out.js';

/** A file of samples or of stops, in which each row is a time of one machine. */
export interface Observed {
  rows: LogRows;
  /** Each with its indexes among the rows. */
  machines: { name: string; own: Indexes }[];
  inSeconds: boolean;
}

export function readObserved(log: LogTable, rows: LogRows, options: ReadOptions): Observed {
  refuseUnread(log, rows);
  accountForRows(log, rows, options);
  const all = groupsOf(rows.station, rows.names.station.length);
  const machines = stationsIn(rows).map(({ name, labels }) => ({ name, own: all[labels[0]] }));
  return { rows, machines, inSeconds: rows.firstOf.time !== undefined };
}
