import type { ComponentChildren, VNode } from 'preact';
import { useId } from 'preact/hooks';
import { Problem } from './parts.js';
import { TextInput, type TextProps } from './text-input.js';

interface CellProps extends TextProps {
  label: string;
  problem?: string;
  isMissing?: boolean;
  isHeading?: boolean;
  mark?: 'edited' | 'guess';
  children?: ComponentChildren;
}

/** A column grows for a value up to this length. */
const MOST_LETTERS = 22;
const STEPS: Record<string, number> = { ArrowUp: -1, ArrowDown: 1, Enter: 1 };

export function EditedCell({
  label,
  problem,
  isMissing,
  isHeading,
  mark,
  children,
  ...input
}: CellProps): VNode {
  const id = useId();
  const Cell = isHeading ? 'th' : 'td';
  function onKeyDown(event: KeyboardEvent): void {
    const step = STEPS[event.key];
    const cell = event.currentTarget as HTMLTableCellElement;
    if (!step || event.altKey || !(event.target instanceof HTMLInputElement)) return;
    event.preventDefault();
    const { rowIndex } = cell.parentElement as HTMLTableRowElement;
    const rows = [...(cell.closest('table')?.rows ?? [])];
    const ahead = step > 0 ? rows.slice(rowIndex + 1) : rows.slice(0, rowIndex).reverse();
    ahead
      .map((row) => row.cells[cell.cellIndex]?.querySelector('input'))
      .find(Boolean)
      ?.select();
  }
  return (
    <Cell
      class={mark}
      scope={isHeading ? 'row' : undefined}
      title={mark === 'guess' ? 'Only a guess' : undefined}
      onKeyDown={onKeyDown}
    >
      <div>
        <TextInput
          {...input}
          placeholder={isMissing ? 'missing' : input.placeholder}
          attributes={{
            style: { '--letters': Math.min(MOST_LETTERS, input.value?.length ?? 0) },
            'aria-label': label,
            'aria-invalid': Boolean(problem || (isMissing && !input.value)),
            'aria-describedby': problem && id,
          }}
        />
        {children}
      </div>
      <Problem message={problem} id={id} />
    </Cell>
  );
}
