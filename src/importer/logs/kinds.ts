import { InputError } from '../../solver/errors.js';
import { describeColumn } from '../apply/table.js';
import type { Kind } from '../detect/kind.js';
import { isOfParts, objectToLog } from '../detect/logs/claims.js';
import { announce } from '../detect/logs/proposal.js';
import { mapAnswers } from '../detect/logs/records.js';
import { statesOf } from '../detect/logs/spells.js';
import { proposeStops, signOfStops } from '../detect/logs/stops.js';
import { stopAt } from '../mapping/reading.js';
import { question } from '../values/questions.js';
import { readLog } from './parts.js';
import { readStateLog } from './states.js';

// The kinds of log. A state or an event may come first in a late row, so they propose their mapping as they read.

/** A row is a part's visit to a station, or an event of one. */
export const parts: Kind = {
  hasEvidence: isOfParts,
  objection: objectToLog,
  streams: ({ records }) => records.step !== undefined || records.hasSpans,
  read: (sheet, options) => readLog(sheet.records, options),
};

/** A row is a spell of a machine's state, or a change of it. */
export const states: Kind = {
  hasEvidence: (sheet) => statesOf(sheet) !== null,
  streams: () => true,
  read(sheet, options) {
    const found = statesOf(sheet);
    if (found) return readStateLog(sheet.records, found.column, options);
    const answers = mapAnswers(sheet.upright, undefined, { state: 'that one does' });
    return stopAt(options, question('log-of-states', 'no column is known to hold the states', answers));
  },
};

/** A row is a stop. Such a log goes beside a line, and `downtime.ts` reads it. */
export const stops: Kind = {
  isRefused: true,
  hasEvidence: (sheet) => signOfStops(sheet) !== undefined && !statesOf(sheet),
  read(sheet, options) {
    if (options.mapping.as) announce(proposeStops(sheet.upright, options), { as: 'stops' }, options);
    const sign = signOfStops(sheet);
    const evidence = sign ? `going by ${describeColumn(sheet.upright.grid, sign)}, ` : '';
    throw new InputError(
      `${evidence}each row is a stop. A log of down time has no cycle times, so it goes with --downtime beside a table of stations${sign ? '. If the rows are visits of parts after all, add --as parts' : ''}`,
      'log-of-stops',
    );
  },
};
