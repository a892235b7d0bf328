import type { VNode } from 'preact';
import { useEffect, useMemo, useState } from 'preact/hooks';
import type { Draft, Reading } from '../workbench/protocol.js';
import { call, useCall } from './api.js';
import { AskForm, withLabel } from './ask-form.js';
import { type Change, type Desk, lineMark } from './desk.js';
import { download } from './files.js';
import { Button, Problem, Rendered } from './parts.js';

const POLL_MILLISECONDS = { running: 400, stopped: 3000 };

interface AskProps {
  desk: Desk;
  draft: Draft;
  line: NonNullable<Reading['line']>;
  station: string;
  change: Change;
}

export function AskTab({ desk, draft, line, station, change }: AskProps): VNode {
  const [{ problem, isBusy, command }, setOutcome] = useState<{
    problem?: string;
    isBusy?: boolean;
    command?: string;
  }>({});
  const request = { ...draft, asked: desk.asked };

  async function attempt(work: () => Promise<string | undefined>): Promise<void> {
    if (isBusy) return;
    setOutcome({ isBusy: true });
    setOutcome(
      await work().then(
        (text) => ({ command: text }),
        (error: Error) => ({ problem: withLabel(error.message) }),
      ),
    );
  }
  function search(event: Event): void {
    event.preventDefault();
    void attempt(async () => {
      const { run } = await call('start', request);
      change(() => ({ run: { id: run, line: lineMark(desk), asked: desk.asked } }));
      return undefined;
    });
  }
  async function save(): Promise<string> {
    const study = await call('study', request);
    download(study.fileName, study.text);
    return study.command;
  }
  return (
    <div class="ask-tab">
      <form onSubmit={search}>
        <AskForm
          asked={desk.asked ?? line.asked}
          places={line.places}
          station={station}
          onChange={(asked) => change(() => ({ asked }))}
        />
        <div class="actions">
          <Problem message={problem} />
          <div class="buttons">
            <button type="submit" class="main" aria-disabled={isBusy}>
              Search
            </button>
            <Button onClick={() => attempt(save)}>Save this study as YAML</Button>
          </div>
          {command && (
            <p class="quiet" role="status">
              To run it: <code>{command}</code>
            </p>
          )}
        </div>
      </form>
      {desk.run ? (
        <Run key={desk.run.id} run={desk.run.id} changed={whatHasChanged(desk)} change={change} />
      ) : (
        <p class="lead">The answer will appear here.</p>
      )}
    </div>
  );
}

function whatHasChanged(desk: Desk): string | null {
  if (desk.run?.line !== lineMark(desk)) return 'line';
  return JSON.stringify(desk.run.asked) === JSON.stringify(desk.asked) ? null : 'question';
}

function Run({ run, changed, change }: { run: string; changed: string | null; change: Change }): VNode {
  const [looks, setLooks] = useState(0);
  const [problem, setProblem] = useState<string>();
  // Each look is a new request.
  const {
    result: state,
    isCurrent,
    error,
  } = useCall(
    'state',
    useMemo(() => ({ run }), [run, looks]),
  );
  const status = state?.status;
  useEffect(() => {
    if (!isCurrent || status === 'completed') return;
    const timer = setTimeout(
      () => setLooks(looks + 1),
      POLL_MILLISECONDS[status === 'running' ? 'running' : 'stopped'],
    );
    return () => clearTimeout(timer);
  }, [isCurrent, status, looks]);
  if (!state) return <div>{error ? <Problem message={error} /> : <p role="status">Starting…</p>}</div>;

  const file = (part: string, name: string, label: string): VNode => (
    <a class="button" href={`/runs/${run}/${part}`} download={state.fileName.replace(/\.yaml$/, name)}>
      {label}
    </a>
  );
  const cancel = (): void =>
    void call('cancel', { run }).catch((failure: Error) => setProblem(failure.message));
  return (
    <section class="run" aria-label="The answer">
      {changed && (
        <p class="warning">
          The {changed} has changed since this search. Its answer and downloads are for the earlier one.
        </p>
      )}
      <div class="buttons">
        <b role="status">
          {status === 'running'
            ? 'Searching…'
            : status === 'completed'
              ? 'Done.'
              : `The search is ${status}.`}
        </b>
        {status === 'running' && (
          <>
            <progress aria-label="Progress" value={state.progress} />
            <span class="quiet">{state.evaluations} evaluations</span>
            <Button onClick={cancel}>Cancel</Button>
          </>
        )}
        {status !== 'running' && state.hasAnswer && (
          <>
            {file('report.html', '-report.html', 'Download the report')}
            {file('results.xlsx', '-results.xlsx', 'Workbook')}
            {file('study.yaml', '.yaml', 'Study')}
            <Button onClick={() => change(() => ({ tab: 'compare' }))}>Watch it run</Button>
          </>
        )}
      </div>
      <Problem message={problem} />
      <Rendered html={state.html} isStale={changed === 'line'} />
      <p class="quiet">
        To repeat it with the downloaded study: <code>{state.command}</code>
      </p>
      <a href={`/runs/${run}`}>All details of this run</a>
    </section>
  );
}
