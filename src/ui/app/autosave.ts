import { useLayoutEffect, useRef } from 'preact/hooks';
import { saveFiles, saveWorkspace } from './storage.js';
import type { Update, Workspace } from './workspace.js';

export const NOT_SAVED =
  "This browser's storage is full or forbidden, so a reload would lose your edits. Save the study.";
const TWO_VERSIONS =
  'Another tab has changed this line too, so your version is now kept apart. "Open another line" lists both.';

/** Keeps the workspace in the browser after each change. Where another tab has changed it meanwhile, this one goes on as a copy. */
export function useAutosave(
  workspace: Workspace,
  update: Update,
  onProblem: (message: string) => void,
): void {
  const partedFrom = useRef<number | null>(null);
  async function save(): Promise<void> {
    const { id, copyOf = id } = workspace;
    if ((await saveWorkspace(workspace)) || partedFrom.current === id) return;
    partedFrom.current = id;
    const copy = { id: Date.now(), copyOf };
    await saveFiles({ ...workspace, ...copy }).catch((error) => {
      partedFrom.current = null;
      throw error;
    });
    update(() => copy);
    onProblem(TWO_VERSIONS);
  }
  useLayoutEffect(() => void save().catch(() => onProblem(NOT_SAVED)), [workspace]);
}
