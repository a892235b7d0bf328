import type { VNode } from 'preact';
import { useId } from 'preact/hooks';
import { Problem } from './parts.js';

interface CellProps {
  label: string;
  /** What the file says, and what the user has typed over it. */
  text: string;
  typed: string | undefined;
  fault?: string;
  isMissing?: boolean;
  /** If so, an emptied cell stays empty. Otherwise it goes back to what the file says. */
  mayBeEmpty?: boolean;
  onEdit(text: string | undefined): void;
}

const STEPS: Record<string, number> = { ArrowUp: -1, ArrowDown: 1, Enter: 1 };

export function EditedCell({ label, text, typed, fault, isMissing, mayBeEmpty, onEdit }: CellProps): VNode {
  const id = useId();
  function onKeyDown(event: KeyboardEvent & { currentTarget: HTMLInputElement }): void {
    if (event.key === 'Escape') onEdit(undefined);
    const step = STEPS[event.key];
    if (!step) return;
    event.preventDefault();
    const cell = event.currentTarget.closest('td') as HTMLTableCellElement;
    const { rowIndex } = cell.parentElement as HTMLTableRowElement;
    const rows = [...(cell.closest('table')?.rows ?? [])];
    const ahead = step > 0 ? rows.slice(rowIndex + 1) : rows.slice(0, rowIndex).reverse();
    ahead
      .map((row) => row.cells[cell.cellIndex]?.querySelector('input'))
      .find(Boolean)
      ?.focus();
  }
  return (
    <td class={typed === undefined ? undefined : 'edited'}>
      <input
        aria-label={label}
        aria-invalid={Boolean(fault || (isMissing && !typed))}
        aria-describedby={fault && id}
        placeholder={isMissing ? 'missing' : undefined}
        autocomplete="off"
        value={typed ?? text}
        onInput={({ currentTarget }) => onEdit(currentTarget.value)}
        onBlur={() => typed?.trim() === '' && !mayBeEmpty && onEdit(undefined)}
        onKeyDown={onKeyDown}
      />
      <Problem message={fault} id={id} />
    </td>
  );
}
