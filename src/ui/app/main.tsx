import { render, type VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { Enclosed } from '../protocol.js';
import { Bench, NOT_SAVED } from './bench.js';
import { type Desk, newDesk } from './desk.js';
import { readFiles } from './files.js';
import { Manual } from './manual.js';
import { Open } from './open.js';
import { Problem } from './parts.js';
import { lastDesks, restore, type Stored, saveFiles } from './storage.js';

const GONE = 'This browser no longer has all of that line. Open its files again.';

type Restored = Awaited<ReturnType<typeof restore>>;

const lostText = (restored: Restored): string | undefined =>
  restored?.lost.length
    ? `These earlier edits could not be read, and are not in the line: ${restored.lost.join('; ')}`
    : undefined;

function Workbench({ first }: { first: Restored }): VNode {
  const [desk, setDesk] = useState(first?.desk ?? null);
  const [isOpening, setOpening] = useState(false);
  const [problem, setProblem] = useState(lostText(first));

  function show(next: Desk, complaint?: string): void {
    setDesk(next);
    setOpening(false);
    setProblem(complaint);
  }
  async function open(start: Promise<Partial<Desk>> | Partial<Desk>): Promise<void> {
    try {
      const next = newDesk(await start);
      show(next, (await saveFiles(next).catch(() => NOT_SAVED)) ?? undefined);
    } catch (error) {
      setProblem((error as Error).message);
    }
  }
  async function goBack(stored: Stored): Promise<void> {
    const restored = stored.id === desk?.id ? { desk, lost: [] } : await restore(stored);
    if (restored) show(restored.desk, lostText(restored));
    else setProblem(GONE);
  }

  useEffect(() => {
    document.ondragover = (event) => event.dataTransfer?.types.includes('Files') && event.preventDefault();
    document.ondrop = (event) => {
      if (!event.dataTransfer?.files.length) return;
      event.preventDefault();
      void open(readFiles([...event.dataTransfer.files]).then((files) => ({ files })));
    };
  });

  return (
    <>
      <div class="masthead">
        <span>
          <b>tandemline</b> workbench
        </span>
        <Manual />
      </div>
      <Problem message={problem} />
      {(!desk || isOpening) && (
        <Open onOpen={open} onReturn={goBack} onClose={desk ? () => setOpening(false) : undefined} />
      )}
      {/* A search and the steps to undo outlast a look at the other lines. */}
      <div hidden={isOpening}>
        {desk && (
          <Bench
            key={desk.id}
            first={desk}
            onOpen={open}
            onLeave={() => setOpening(true)}
            onProblem={setProblem}
          />
        )}
      </div>
    </>
  );
}

async function firstDesk({ enclosed: text }: DOMStringMap): Promise<Restored> {
  const enclosed: Enclosed | undefined = text && JSON.parse(text);
  try {
    for (const stored of lastDesks(enclosed?.id)) {
      const restored = await restore(stored);
      if (restored) return restored;
    }
  } catch {
    // A browser may forbid storage, and the page then says so at the first edit.
  }
  if (!enclosed) return null;
  const desk = newDesk({ ...enclosed, kept: [{ label: 'The line as it came', draft: enclosed.draft }] });
  await saveFiles(desk).catch(() => {});
  return { desk, lost: [] };
}

const root = document.getElementById('workbench') as HTMLElement;
render(<Workbench first={await firstDesk(root.dataset)} />, root);
