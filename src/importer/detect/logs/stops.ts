import { describeColumn } from '../../apply/table.js';
import { type ReadOptions, stopAt } from '../../mapping/reading.js';
import { examplesOf } from '../../values/lists.js';
import { question } from '../../values/questions.js';
import { hasWord } from '../ambiguities.js';
import { cellsIn, firstRows } from '../facts.js';
import { whereAnswers } from '../groups.js';
import { type Column, columnsFor, type Table, withColumns } from '../header.js';
import { findLabels } from '../names.js';
import type { Sheet } from '../sheet.js';
import { isEnd } from '../time-formats.js';
import { type Proposal, proposalOf } from './proposal.js';
import { findStateColumn, isRunning } from './state-column.js';
import { spansOf } from './survey.js';
import { proposeUntimed } from './untimed.js';

// A log of down time has a row for each stop: the machine, the start, the end and perhaps the cause.

/** A cause in nearly every row, or no other time than one that is headed as down time. */
export function signOfStops({ records: { table, isLog, part, hasSpans } }: Sheet): Column | undefined {
  if (!isLog || part) return undefined;
  const { header } = table;
  const isFull = (column: Column): boolean => cellsIn(table, column).length >= 0.8 * firstRows(table).length;
  const hasWork = columnsFor(header, 'duration').some(({ stem }) => /cycle|process|^ct$/.test(stem));
  const isDown = (column: Column): boolean =>
    !column.mapped &&
    hasWord(column, 'down') &&
    isFull(column) &&
    (hasSpans
      ? /^(start|end)$/.test(`${column.field}`) || column.field === null
      : columnsFor(header, 'duration').length === 0);
  return hasWork ? undefined : (columnsFor(header, 'cause').find(isFull) ?? header.columns.find(isDown));
}

export function proposeStops(given: Table, options: ReadOptions): Proposal {
  const table = withColumns(given, asOfStops);
  const { step, machine = step } = findLabels(table);
  const times = proposeUntimed(table, options);
  // Spells that fill a machine's time, or in which it runs, are not all stops.
  const states = findStateColumn(table, spansOf(table, options), step, machine);
  if (states?.isNamed || states?.tiles) {
    const { column, values } = states;
    const text = `${describeColumn(table.grid, column)} holds states (${examplesOf(values)}), so this is a log of machine states, and not all of its rows are stops; keep those that are with --where, which may be repeated`;
    const stopped = values.filter((value) => !isRunning(value));
    stopAt(options, question('log-of-states', text, whereAnswers(table, column, stopped), 'STATE'));
  }
  return proposalOf(table, times, { name: machine, cause: columnsFor(table.header, 'cause')[0] });
}

/** Here "Downtime (min)" is a duration, and "Failure start" a start. */
function asOfStops(column: Column): Partial<Column> | false {
  const { field, words, mapped } = column;
  if (mapped || isEnd(column)) return false;
  const has = (pattern: RegExp): boolean => words.some((word) => pattern.test(word));
  if (has(/^(start|started|begin|failed)$/)) return { field: 'start', vague: false };
  if (has(/^(end|ended|restored|restart|resumed|repaired|fixed)$/)) return { field: 'end', vague: false };
  if (field === null && has(/^(cause|reason|category|type|fault)$/)) return { field: 'cause' };
  const isLength = field === 'mttr' || (field === null && has(/^(downtime|down|duration|lost)$/));
  return isLength && { field: 'duration', vague: false };
}
