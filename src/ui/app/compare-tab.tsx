import type { VNode } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { asInFile, type Side } from '../workbench/protocol.js';
import { Animation } from './animation.js';
import { useCall } from './api.js';
import { type Desk, lineMark } from './desk.js';
import { Button, Field, Problem, Rendered } from './parts.js';

const ANY = {};

export function CompareTab({ desk }: { desk: Desk }): VNode {
  const { files, edits, kept } = desk;
  // A search from before the last change is one run among the others.
  const run = desk.run?.line === lineMark(desk) ? desk.run.id : null;
  const { result: stored } = useCall('runs', ANY);
  const [chosen, setChosen] = useState(
    run ? [`today ${run}`, `best ${run}`] : [kept.length > 0 ? 'kept 0' : 'file', 'edited'],
  );
  const [seed, setSeed] = useState(1);

  const offered = useMemo(() => {
    const ofRun = (id: string, prefix: string): [string, Side][] => [
      [`today ${id}`, { label: `${prefix}Today`, run: id, layout: 'today' }],
      [`best ${id}`, { label: `${prefix}Recommended`, run: id, layout: 'best' }],
    ];
    return new Map<string, Side>([
      ...(run ? ofRun(run, '') : []),
      ['edited', { label: 'The line as edited', draft: { files, edits } }],
      [
        'file',
        {
          label: 'The line as in its file',
          draft: { files, edits: asInFile(edits) },
        },
      ],
      ...kept.map(({ label, edits: own }, i): [string, Side] => [
        `kept ${i}`,
        { label, draft: { files, edits: own } },
      ]),
      ...(stored?.runs ?? [])
        .filter((other) => other.run !== run)
        .flatMap((other) => ofRun(other.run, `${other.label}: `)),
    ]);
  }, [files, edits, kept, run, stored]);
  const sides = useMemo(
    () => stored && chosen.map((key) => offered.get(key) as Side),
    [stored, chosen, offered],
  );
  const compared = useCall(
    'compare',
    useMemo(() => sides && { sides }, [sides]),
  );
  const filmed = useCall(
    'film',
    useMemo(() => sides && { sides, seed }, [sides, seed]),
  );

  const choices = [...offered].map(([key, { label }]): [string, string] => [key, label]);
  return (
    <>
      <div class="sides">
        {['Left', 'Right'].map((label, i) => (
          <Field
            label={label}
            value={chosen[i]}
            choices={choices}
            onChange={(key) => setChosen(chosen.with(i, key))}
          />
        ))}
      </div>
      <Problem message={compared.error ?? filmed.error} />
      {sides && filmed.result && filmed.isCurrent && (
        <Animation key={`${chosen} ${seed}`} films={filmed.result.films}>
          <Button onClick={() => setSeed(seed + 1)}>Another stretch</Button>
        </Animation>
      )}
      <section>
        <h2>In the long run</h2>
        <p class="quiet" role="status">
          {compared.isBusy ? 'Working it out…' : ''}
        </p>
        {compared.result && compared.isCurrent && <Rendered html={compared.result.html} />}
      </section>
    </>
  );
}
