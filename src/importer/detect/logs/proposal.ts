import type { LogTable } from '../../apply/logs/rows.js';
import type { Field } from '../../mapping/fields.js';
import type { Mapping } from '../../mapping/mapping.js';
import type { ReadOptions } from '../../mapping/reading.js';
import type { Span } from '../facts.js';
import type { Column, Header, Table } from '../header.js';
import { mappingOf } from '../mapping-of.js';
import type { Records } from './records.js';
import type { Times } from './times.js';

/** How detection would read a log. */
export interface Proposal extends Omit<LogTable, 'duration'>, Times {
  header: Header;
  described?: Column[];
  /** The columns that are not read, with the fields that their headers suggest. */
  unused: Column[];
}

/** The visits in the rows that are held. They raise questions, and give no figure. */
export interface Sample {
  records: Records;
  log: Proposal;
  options: ReadOptions;
  sampled: { name: string; visits: SampledVisit[] }[];
  /** How many names of parts the whole log has. */
  parts: number;
  inSeconds: boolean;
}

export interface SampledVisit extends Span {
  parts: number;
}

export type Roles = Partial<Record<Field, Column>>;

/** The log in which only these columns and those of its times are read. `name` is that of the stations. */
export function proposalOf({ grid, header }: Table, times: Times, given: Roles): Proposal {
  const { clock, duration } = times;
  const hasOneTime = !clock?.end && (given.event ?? given.state);
  const isStep = given.name?.field === 'step' || given.name?.field === 'task';
  const roles = [
    ...Object.entries(given),
    ['step', isStep ? given.name : undefined],
    [hasOneTime ? 'timestamp' : 'start', clock?.start],
    ['end', clock?.end],
    ['timestamp', clock?.date],
    ['timestamp', clock?.endDate],
    ['unit', duration?.units],
    ['duration', duration && header.columns[duration.index]],
  ] as [Field, Column | undefined][];
  const columns = header.columns.map((column) => {
    const [field = null, own] = roles.findLast(([, one]) => one?.index === column.index) ?? [];
    return { ...column, ...own, field };
  });
  const unused = header.columns.filter(({ index }) => columns[index].field === null);
  return { ...times, grid, header: { ...header, columns }, unused, addsRejects: given.rejects !== undefined };
}

/** Tells the listener the proposal as a user would write it, with the further keys that are settled by now. */
export function announce(log: Proposal, further: Mapping, options: ReadOptions): void {
  options.onProposal?.(mappingOf(log, { ...options.mapping, column: undefined, ...further }));
}
