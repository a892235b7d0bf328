import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { localTime } from '../../report/format.js';
import { Button } from './parts.js';
import { hasWork, type Stored, storedWorkspaces } from './storage.js';

export interface StoredLinesProps {
  onReturn(stored: Stored): void;
  onForget(): Promise<void>;
}

/** The lines that this browser keeps. */
export function StoredLines({ onReturn, onForget }: StoredLinesProps): VNode | null {
  const [lines, setLines] = useState(readLines);
  const [isAsking, setAsking] = useState(false);
  async function forgetAll(): Promise<void> {
    await onForget();
    setLines(readLines());
    setAsking(false);
  }
  if (lines.length === 0) return null;
  return (
    <section>
      <h2>Or go back to</h2>
      <ul class="examples">
        {lines.map((stored) => (
          <li>
            <Button onClick={() => onReturn(stored)}>
              {stored.name}
              {stored.copyOf !== undefined && ' (another version)'}, {hasWork(stored) && 'edited '}
              {localTime(new Date(stored.savedAt).toISOString())}
            </Button>
          </li>
        ))}
      </ul>
      <p class="quiet" role="status">
        {isAsking
          ? 'This removes all these lines from the browser, with their files, edits and answers. It cannot be undone.'
          : 'This browser keeps these lines and their files. Other HTML files that you open from this computer may be able to read them.'}
      </p>
      <div class="buttons">
        <Button onClick={() => setAsking(!isAsking)}>{isAsking ? 'Keep them' : 'Forget my lines'}</Button>
        {isAsking && <Button onClick={forgetAll}>Forget them all</Button>}
      </div>
    </section>
  );
}

/** A browser may forbid storage. */
function readLines(): Stored[] {
  try {
    return storedWorkspaces();
  } catch {
    return [];
  }
}
