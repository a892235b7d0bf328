import { describeColumn } from '../apply/table.js';
import { mapKey } from '../mapping/column-keys.js';
import { KIND_NAMES, type KindName, ROW_OF } from '../mapping/kinds.js';
import { type ReadOptions, stopAt } from '../mapping/reading.js';
import { someOf } from '../values/lists.js';
import { type Answer, type Question, question, setting } from '../values/questions.js';
import { type Profiled, profileOf } from './ambiguities.js';
import { firstRows } from './facts.js';
import { type Kind, readAs } from './kind.js';
import { unlikeTimes } from './logs/values.js';
import type { Sheet } from './sheet.js';

/** The one kind that has evidence, and whose claims the rows bear out. */
export function chooseKind(kinds: Record<KindName, Kind>, sheet: Sheet, options: ReadOptions): KindName {
  const seen = KIND_NAMES.filter((name) => kinds[name].hasEvidence(sheet));
  const objections = seen.map((name) => kinds[name].objection?.(sheet) ?? null);
  const holding = seen.filter((_, i) => !objections[i]);
  if (holding.length === 1) return holding[0];
  if (holding.length === 0) return stopAt(options, objections[0] ?? noKind(sheet));
  const text = `a row of this file may be ${holding.map((name) => ROW_OF[name]).join(', or ')}; say which with --as`;
  const answers = holding.filter((name) => !kinds[name].isRefused).map((name) => readAs(name));
  return stopAt(options, question('several-kinds', text, answers, 'KIND'));
}

/** `times` is offered only where a column looks like durations. */
function noKind({ upright }: Sheet): Question {
  const { grid, header } = profileOf(upright, firstRows(upright));
  const seen = header.columns.filter(({ text }) => text !== '').map((column) => describeColumn(grid, column));
  const found = seen.length > 0 ? ` (found ${someOf(seen, 30)})` : '';
  const numeric = header.columns.filter(({ isNumeric }) => isNumeric);
  const isTime = ({ field, unit, numbers, bare }: Profiled): boolean =>
    (field === 'duration' || unit?.kind === 'time' || bare.length === 0 || header.columns.length === 1) &&
    !unlikeTimes(numbers);
  const key = header.row < 0 && numeric.length === 1 ? mapKey(header, numeric[0]) : 'HEADER';
  const answers: Answer[] = numeric.some(isTime) ? [readAs('times')] : [];
  if (header.columns.length > 1 || seen.length > 0 || answers.length === 0)
    answers.unshift([setting('map', key, 'mean'), 'that column has the time for a part']);
  if (numeric.filter(({ text }) => /\d/.test(text)).length > 1)
    answers.push([setting('map', key, 'observation'), 'that column is one of several readings of the time']);
  return question(
    'no-kind',
    `no header names a mean, a cycle time or a rate${found}, and the rows do not show what they are. A table needs headers such as name, mean, scv and buffer; or say what its columns are with --map, and its rows with --as`,
    answers,
  );
}
