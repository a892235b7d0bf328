import type { VNode } from 'preact';
import type { InspectedColumn } from '../../../importer/inspection.js';
import { meaningText, parseMeaning } from '../../../importer/mapping/fields.js';
import { parseUnit, unitText } from '../../../importer/values/units.js';
import { type TableProps, withEntry } from './edits.js';
import { FIELD_GROUPS, labelOfField, unitsOf } from './meanings.js';

interface ColumnMenuProps extends TableProps {
  /** Such as "column B". */
  place: string;
  column: Pick<InspectedColumn, 'key' | 'header'> & Partial<InspectedColumn>;
  /** A question is about this column. */
  isOpen: boolean;
}

/** The meaning and the unit of one column. */
export function ColumnMenu({ table, update, place, column, isOpen }: ColumnMenuProps): VNode {
  const given = table.settings.mapping?.map?.[column.key];
  const meant = parseMeaning(given ?? '');
  const field = meant.field ?? (isOpen ? '' : (column.field ?? 'ignore'));
  const unit = (meant.unit ? unitText(meant.unit) : column.unit) ?? '';
  const units = unitsOf(field);
  const isListed = field === '' || field === 'ignore' || labelOfField(field) !== field;

  function choose(chosen: string, chosenUnit: string): void {
    const text = meaningText({
      field: chosen as InspectedColumn['field'],
      unit: unitsOf(chosen).some(([one]) => one === chosenUnit) ? parseUnit(chosenUnit) : null,
      product: column.product ?? (column.header || column.key),
    });
    update(withEntry(table, 'map', column.key, text));
  }
  return (
    <>
      <select
        aria-label={`Meaning of ${place}`}
        aria-invalid={field === '' || undefined}
        class={field === 'ignore' ? 'unused' : undefined}
        value={field}
        onChange={({ currentTarget }) => choose(currentTarget.value, unit)}
      >
        {field === '' && <option value="">Choose…</option>}
        <option value="ignore">{labelOfField('ignore')}</option>
        {!isListed && <option value={field}>{field}</option>}
        {Object.entries(FIELD_GROUPS).map(([group, fields]) => (
          <optgroup key={group} label={group}>
            {Object.entries(fields).map(([value, label]) => (
              <option value={value}>{label}</option>
            ))}
          </optgroup>
        ))}
      </select>
      {units.length > 0 && (
        <select
          class="unit"
          aria-label={`Unit of ${place}`}
          value={unit}
          onChange={({ currentTarget }) => choose(field, currentTarget.value)}
        >
          <option value="">as written</option>
          {unit !== '' && !units.some(([one]) => one === unit) && <option value={unit}>{unit}</option>}
          {units.map(([value, label]) => (
            <option value={value}>{label}</option>
          ))}
        </select>
      )}
    </>
  );
}
