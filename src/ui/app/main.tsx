import { render, type VNode } from 'preact';
import { useEffect, useLayoutEffect, useMemo, useState } from 'preact/hooks';
import type { Upload } from '../workbench/protocol.js';
import { useCall } from './api.js';
import { AskTab } from './ask-tab.js';
import { CompareTab } from './compare-tab.js';
import { type Change, type Desk, newDesk, type Tab } from './desk.js';
import { readFiles } from './files.js';
import { FixTab } from './fix-tab.js';
import { LineTab } from './line-tab.js';
import { Open } from './open.js';
import { Button, Problem } from './parts.js';
import { restore, saveEdits, saveFiles } from './storage.js';

const TABS: Record<Tab, string> = {
  line: '1 Line',
  ask: '2 Buffers',
  fix: '3 What to fix',
  compare: '4 Compare and watch',
};
const TYPING_MILLISECONDS = 50;
const NOT_SAVED =
  'This browser keeps nothing for the page, so a reload would lose your edits. Save the study as YAML.';

function Workbench({ restored }: { restored: Desk | null }): VNode {
  const [desk, setDesk] = useState(restored);
  const [isOpening, setOpening] = useState(false);
  const [problem, setProblem] = useState<string>();

  async function take(reading: Promise<Upload[]>, place: (files: Upload[]) => Desk): Promise<void> {
    try {
      const next = place(await reading);
      setProblem((await saveFiles(next).catch(() => NOT_SAVED)) ?? undefined);
      setDesk(next);
      setOpening(false);
    } catch (error) {
      setProblem((error as Error).message);
    }
  }
  const open = (reading: Promise<Upload[]>): void => void take(reading, newDesk);

  useLayoutEffect(() => {
    try {
      if (desk) saveEdits(desk);
    } catch {
      setProblem(NOT_SAVED);
    }
  }, [desk]);
  useEffect(() => {
    document.ondragover = (event) => event.dataTransfer?.types.includes('Files') && event.preventDefault();
    document.ondrop = (event) => {
      if (!event.dataTransfer?.files.length) return;
      event.preventDefault();
      open(readFiles([...event.dataTransfer.files]));
    };
  });

  function goBack(earlier: Desk | null): void {
    setProblem(earlier ? undefined : 'This browser no longer has the files of that line. Open them again.');
    if (!earlier) return;
    setDesk(earlier);
    setOpening(false);
  }

  return (
    <>
      <header class="bar">
        <h1>{desk && !isOpening ? desk.files[0].name : 'Where should the buffers go?'}</h1>
        <div class="buttons">
          {desk && (
            <Button onClick={() => setOpening(!isOpening)}>
              {isOpening ? `Back to ${desk.files[0].name}` : 'Open another line'}
            </Button>
          )}
        </div>
      </header>
      <Problem message={problem} />
      {desk && !isOpening ? (
        <Work
          key={desk.id}
          desk={desk}
          change={(change) => setDesk((now) => now && { ...now, ...change(now) })}
          onFiles={(reading) =>
            take(reading, (files) =>
              files[0].name === desk.files[0].name
                ? { ...desk, files, run: desk.run && { ...desk.run, line: '' } }
                : newDesk(files),
            )
          }
        />
      ) : (
        <Open onOpen={open} onReturn={goBack} />
      )}
    </>
  );
}

function Work({
  desk,
  change,
  onFiles,
}: {
  desk: Desk;
  change: Change;
  onFiles(files: Promise<Upload[]>): void;
}): VNode {
  const { files, edits, tab } = desk;
  const draft = useMemo(() => ({ files, edits }), [files, edits]);
  const read = useCall('read', draft, TYPING_MILLISECONDS);
  const line = read.result?.line;
  const shown = read.error || (read.result && !line) ? 'line' : tab;
  // What had the focus is gone once a question is answered or a button has led to another step.
  useEffect(() => {
    if (document.activeElement !== document.body || !read.result) return;
    const next = document.querySelector<HTMLElement>('.questions :is(select, input)');
    (next ?? document.querySelector<HTMLElement>('[aria-current="step"]'))?.focus({ preventScroll: true });
  }, [shown, read.result?.questions.length]);
  return (
    <>
      <nav class="tabs" aria-label="Steps">
        {(Object.keys(TABS) as Tab[]).map((one) => (
          <button
            type="button"
            aria-current={one === shown && 'step'}
            disabled={one !== 'line' && !line}
            onClick={() => change(() => ({ tab: one }))}
          >
            {TABS[one]}
          </button>
        ))}
      </nav>
      {shown === 'line' && <LineTab {...{ desk, draft, read, change, onFiles }} />}
      {shown === 'ask' && line && (
        <AskTab {...{ desk, draft, line, change }} station={read.result?.rows[0].name ?? ''} />
      )}
      {/* A ranking takes a while, so it outlasts a look at another step. */}
      <div hidden={shown !== 'fix'}>
        <FixTab draft={draft} />
      </div>
      {shown === 'compare' && line && <CompareTab desk={desk} />}
    </>
  );
}

const restored = await restore().catch(() => null);
render(<Workbench restored={restored} />, document.getElementById('workbench') as HTMLElement);
