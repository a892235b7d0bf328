import type { VNode } from 'preact';
import { joinShiftList, splitShiftList } from '../../../solver/model/shifts.js';
import { type Path, partAt } from '../../draft/draft.js';
import { Problem } from '../parts.js';
import { bind, useEditing } from './values.js';

interface ShiftChoiceProps {
  /** Of the line or a station. */
  path: Path;
  legend: string;
  hint: string;
}

/** Any number of the line's shifts. What has several is open whenever one of them is. */
export function ShiftChoice({ path, legend, hint }: ShiftChoiceProps): VNode | null {
  const editing = useEditing();
  const { onChange, problem } = bind(editing, path, 'shift');
  const { shift } = partAt(editing.draft, path).values;
  const chosen = shift ? splitShiftList(shift) : [];
  // A study may give hours in place of a shift's name.
  const names = [...new Set([...editing.draft.shifts.map(({ values }) => values.name), ...chosen])];
  if (names.length === 0) return null;
  function toggle(toggled: string): void {
    const next = names.filter((name) => chosen.includes(name) !== (name === toggled));
    onChange(next.length > 0 ? joinShiftList(next) : '');
  }
  return (
    <fieldset class="item">
      <legend>{legend}</legend>
      {names.map((name) => (
        <label class="check">
          <input type="checkbox" checked={chosen.includes(name)} onChange={() => toggle(name)} /> {name}
        </label>
      ))}
      <Problem message={problem} />
      <p class="quiet">{hint}</p>
    </fieldset>
  );
}
