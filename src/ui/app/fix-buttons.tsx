import type { VNode } from 'preact';
import { applyFix, type Fix } from '../draft/fix.js';
import { Button } from './parts.js';
import type { Edit } from './workspace.js';

/** Without `edit` the buttons do nothing, as while the fixes are those of an earlier draft. */
export function FixButtons({ fixes = [], edit }: { fixes?: Fix[]; edit?: Edit }): VNode | null {
  if (fixes.length === 0) return null;
  return (
    <div class="buttons fixes">
      {fixes.map((fix) => (
        <Button onClick={edit && (() => edit((own) => applyFix(own, fix)))}>{fix.label}</Button>
      ))}
    </div>
  );
}
