import { InputError } from '../../../solver/errors.js';
import { type ReadOptions, stopAt } from '../../mapping/reading.js';
import { meaningIn } from '../../mapping/wildcards.js';
import { wordSet } from '../../values/squeeze.js';
import { hasWord } from '../ambiguities.js';
import { fewValuesIn, isText } from '../facts.js';
import { type Column, columnsFor } from '../header.js';
import type { Sheet } from '../sheet.js';
import { MACHINE_WORDS } from '../vocabulary.js';
import { findClock, proposeClock, withDateOrderOfAll } from './clock.js';
import { countColumn } from './counts.js';
import { withTurn } from './day-turn.js';
import { meaningOfWords } from './meanings.js';
import { type Proposal, proposalOf } from './proposal.js';
import { aboutNames, isOneAtATime, type Records, spansBy } from './records.js';
import { findStateColumn, type StateColumn } from './state-column.js';

// Whether a log is one of machine states, and which of its columns say what.

const machineWords = wordSet(MACHINE_WORDS);
const GOOD_ONLY = /good|gut|ok/;

/** A machine's state may be noted beside a part's visit. Where parts flow, only spells with the names of states count. */
export function statesOf(sheet: Sheet): StateColumn | null {
  const { table, isLog, repeats, part, spans, step, machine, hasSpans } = sheet.records;
  if (!isLog && !repeats) return null;
  const headed = headedStates(sheet);
  if (headed) return headed;
  const found = findStateColumn(table, spans, step, machine);
  return !part || (found?.isNamed && hasSpans) ? found : null;
}

/** The user names the column or one of its states, or its header does, and the rows count parts or name a running state. */
function headedStates({ records, options: { mapping } }: Sheet): StateColumn | null {
  const { table, part, step } = records;
  const columns = table.header.columns
    .filter((column) => column !== step && (column.field === null || column.field === 'state'))
    .map((column) => ({ column, values: fewValuesIn(table, column), isNamed: true, tiles: false }));
  const isHeaded = ({ column }: StateColumn): boolean => hasWord(column, 'state') || column.stem === 'status';
  const isGiven = ({ values }: StateColumn): boolean =>
    values.some((value) => meaningIn(mapping.state, value));
  const isLikely = ({ values }: StateColumn): boolean =>
    values.length > 0 &&
    !part &&
    (mapping.as === 'states' ||
      (values.length > 1 && values.some((value) => meaningOfWords(value) === 'running')) ||
      (countColumn(table) !== undefined && mayBeStates(values)));
  const found =
    columns.find(({ column }) => column.field === 'state') ??
    columns.filter(isHeaded).find(isGiven) ??
    columns.find(isGiven) ??
    columns.filter(isHeaded).find(isLikely);
  return found && findClock(records) ? found : null;
}

/** OK and NOK are results. A machine that only ever runs has the one state. */
function mayBeStates(values: string[]): boolean {
  return values.length > 1
    ? !values.some((value) => /^n?ok$/i.test(value))
    : meaningOfWords(values[0]) === 'running';
}

export function proposeSpells(records: Records, state: Column, options: ReadOptions): Proposal {
  const { table, step, machine, hasSpans } = records;
  const { header } = table;
  const start = hasSpans ? columnsFor(header, 'start')[0] : findClock(records);
  if (!start)
    throw new InputError(
      'a log of machine states needs the time of each row; say which column has it with --map HEADER=timestamp',
    );
  const [end] = hasSpans ? columnsFor(header, 'end') : [];
  const quantity = countColumn(table);
  const plain = withDateOrderOfAll(table.grid, proposeClock(table, { start, end }, options));
  const clock = withTurn(records, plain, options);
  const columns = {
    name: step ?? findMachines(records, state, options),
    machine,
    cause: columnsFor(header, 'cause').find(({ index }) => index !== state.index),
    rejects: columnsFor(header, 'rejects')[0],
    quantity,
    state,
  };
  return { ...proposalOf(table, { clock }, columns), addsRejects: GOOD_ONLY.test(quantity?.stem ?? '') };
}

/** With no known header for them, a column of text names the machines if the spells of each leave room for one another's. */
function findMachines(
  { table, spans, hasSpans }: Records,
  states: Column,
  options: ReadOptions,
): Column | undefined {
  const columns = table.header.columns.filter(
    (one) =>
      one.index !== states.index &&
      !one.mapped &&
      /^(null|unit)$/.test(`${one.field}`) &&
      isText(table, one) &&
      !hasWord(one, 'crew') &&
      fewValuesIn(table, one).length > 1,
  );
  if (columns.length === 0 || (hasSpans && spans.length > 0 && isOneAtATime(spans))) return undefined;
  const likely = columns.filter((one) =>
    hasSpans
      ? spansBy(table, spans, one).every(isOneAtATime)
      : one.words.some((word) => machineWords.has(word)),
  );
  return likely.length === 1 ? likely[0] : stopAt(options, aboutNames(table, columns, 'a log of states'));
}
