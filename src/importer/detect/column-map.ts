import { showValue } from '../../solver/checks.js';
import { type Cell, textOf } from '../grid/grid.js';
import { columnsNamed, type HeaderCell } from '../mapping/column-keys.js';
import { type ColumnMeaning, FIELDS, NO_UNIT, parseMeaning } from '../mapping/fields.js';
import { type Mapping, refuseKey } from '../mapping/mapping.js';
import { didYouMean } from '../values/nearest.js';
import { squeeze } from '../values/squeeze.js';
import { type Label, parseLabel } from './labels.js';

export interface ColumnLabel extends Label, ColumnMeaning {
  /** The user said what it is. */
  mapped?: boolean;
  /** The user said that it has no unit. */
  isBare?: boolean;
}

/** The columns with what the user says that they are. Where two keys name one column, the later wins. */
export function withMap<Own extends Label & HeaderCell>(
  columns: Own[],
  mapping: Mapping,
): (Own & ColumnLabel)[] {
  const { '*': rest = 'ignore', ...map } = mapping.map ?? {};
  if (rest !== 'ignore') refuseKey('map', '* stands for the other columns, which can only be ignored', '*');
  const labelled: (Own & ColumnLabel)[] = [...columns];
  for (const [key, text] of Object.entries(map)) {
    const meaning = readMeaning(key, text);
    const isBare = text.endsWith(`(${NO_UNIT})`);
    for (const own of columnsNamed(key, columns)) {
      const unit = isBare ? null : (meaning.unit ?? own.unit);
      labelled[columns.indexOf(own)] = {
        ...own,
        ...meaning,
        unit,
        vague: false,
        rank: -1,
        mapped: true,
        isBare,
      };
    }
  }
  return labelled;
}

/** For finding the header, where a cell has no column yet. */
export function labelsOf(cells: Cell[], mapping: Mapping): ColumnLabel[] {
  return withMap(
    Array.from(cells, (cell) => ({ ...parseLabel(cell), index: -1, text: textOf(cell), place: '' })),
    mapping,
  );
}

/** A value of `map`, in any spelling that the vocabulary has. */
function readMeaning(key: string, text: string): ColumnMeaning & Pick<Label, 'remark'> {
  const exact = parseMeaning(text);
  const label = parseLabel(exact.field ?? text);
  const field = exact.field ?? FIELDS.find((one) => squeeze(one) === label.stem) ?? label.field;
  if (field && (field !== 'byProduct' || exact.product))
    return { ...exact, field, unit: exact.unit ?? label.unit, remark: label.remark };
  const known = FIELDS.map((one) => (one === 'byProduct' ? 'byProduct.NAME' : one));
  const reason = `${showValue(key)} cannot be ${showValue(text)}${didYouMean(text, known)}`;
  return refuseKey('map', `${reason} The fields are ${known.join(', ')}`, key);
}
