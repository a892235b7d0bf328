import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { Calls, Draft } from '../workbench/protocol.js';
import { useCall } from './api.js';
import { Button, Field, Problem, Rendered } from './parts.js';

export function FixTab({ draft }: { draft: Draft }): VNode {
  const [step, setStep] = useState('10%');
  const [request, setRequest] = useState<Calls['improve'][0] | null>(null);
  const { result, isCurrent, isBusy, error } = useCall('improve', request);
  const isOfThisLine = request?.files === draft.files && request.edits === draft.edits;

  function ask(event: Event): void {
    event.preventDefault();
    setRequest({ ...draft, step });
  }
  return (
    <section>
      <h2>What to fix first</h2>
      <p class="lead">
        Tries each station faster, steadier and more reliable, with one more machine, and with one more place.
      </p>
      <form class="fields" onSubmit={ask}>
        <Field label="Better by" value={step} onChange={setStep} />
        <button type="submit" class="main">
          Rank the changes
        </button>
      </form>
      {isBusy && (
        <div class="buttons">
          <b role="status">Trying each change…</b>
          <progress aria-label="Progress" />
          <Stopwatch />
          <Button onClick={() => setRequest(null)}>Cancel</Button>
        </div>
      )}
      <Problem message={error} />
      {result && isCurrent && !isOfThisLine && (
        <p class="warning">The line has changed since this ranking.</p>
      )}
      {result && isCurrent && <Rendered html={result.html} isStale={!isOfThisLine} />}
    </section>
  );
}

function Stopwatch(): VNode {
  const [seconds, setSeconds] = useState(0);
  useEffect(() => {
    const timer = setInterval(() => setSeconds((before) => before + 1), 1000);
    return () => clearInterval(timer);
  }, []);
  return <span class="quiet">{seconds} s</span>;
}
