import type { VNode } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';
import type { Draft } from '../draft/draft.js';
import { isUncertain, markGuess, rangeOf } from '../draft/guesses.js';
import { isInTotal } from '../draft/tasks.js';
import { setValue } from '../draft/values.js';
import { UNKNOWN } from '../engine/source.js';
import { AllBuffers } from './editor/all-buffers.js';
import { Choices } from './editor/choices.js';
import { Editor } from './editor/editor.js';
import { type Pending, useCall } from './engine.js';
import { FixButtons } from './fix-buttons.js';
import { type Fill, isOfStations, MissingValue } from './missing-value.js';
import { Button, Fold, Problem, Rendered, useLastGood } from './parts.js';
import { inPlainWords } from './plain-words.js';
import type { Edit, Update, Workspace } from './workspace.js';

/** A refinement that is given up costs a worker, so it waits until the typing has stopped. */
const REFINE_AFTER_MILLISECONDS = 350;

interface LineProps {
  workspace: Workspace;
  draft: Draft;
  /** The line as its files have it. */
  original?: Draft | null;
  read: Pending<'read'>;
  update: Update;
  edit: Edit;
}

export function LineTab(props: LineProps): VNode {
  const { workspace, draft, original, read, update, edit } = props;
  const line = read.result?.line;
  const refined = useCall(
    'refine',
    read.isCurrent && line?.figures ? [draft] : null,
    REFINE_AFTER_MILLISECONDS,
  );
  return (
    <div class="line-tab">
      <div>
        {workspace.files.length > 0 && (
          <div class="bar">
            <p class="lead">{!workspace.draft && draft.origin.reading?.sentence}</p>
            <Button onClick={() => update(({ base }) => ({ importing: 'open', base: base ?? original }))}>
              How the file is read
            </Button>
          </div>
        )}
        {draft.origin.log && <LogFit draft={draft} read={read} />}
        <Editor
          {...{ draft, read, edit }}
          original={original ?? workspace.kept[0]?.draft}
          refined={refined.isCurrent ? refined.result?.throughput : undefined}
        />
        {line && (
          <Fold title="The line in full, as it was understood">
            <Rendered html={line.details} />
          </Fold>
        )}
        {line?.notices.map((notice) => (
          <p class="quiet">Note: {inPlainWords(notice)}</p>
        ))}
      </div>
      <Figures {...props} refined={refined} />
    </div>
  );
}

function LogFit({ draft, read }: { draft: Draft; read: Pending<'read'> }): VNode {
  const fit = useCall(
    'compareLog',
    read.isCurrent && read.result?.line ? [draft] : null,
    REFINE_AFTER_MILLISECONDS,
  );
  const html = useLastGood(fit.result);
  return (
    <div class="log-fit">
      <Problem message={fit.error} />
      {html ? (
        <Rendered html={html} isStale={!fit.isCurrent} />
      ) : (
        <p role="status">Holding the model against the log…</p>
      )}
    </div>
  );
}

function Figures({
  workspace,
  draft,
  read,
  update,
  edit,
  refined,
}: LineProps & { refined: Pending<'refine'> }): VNode {
  const { line, questions = [], fault } = read.result ?? {};
  // A range takes far longer than a figure, so the figure does not wait for it.
  const spread = useCall('range', refined.isCurrent && refined.result && isUncertain(draft) ? [draft] : null);
  const keep = ({ kept }: Workspace): Partial<Workspace> => ({
    kept: [...kept, { label: `Layout ${kept.length + 1}`, draft }],
  });
  const fill: Fill = (question, texts) =>
    edit((own) => {
      const { lacking = [], field = '' } = question.data ?? {};
      const range = rangeOf(question);
      for (const { position } of lacking) {
        const text = typeof texts === 'string' ? texts : texts.get(position);
        const station = own.stations[position];
        if (text && isInTotal(own, station, field)) station.total ??= { values: {} };
        const part = (isInTotal(own, station, field) && station.total) || station;
        if (text) setValue(part, field, text === UNKNOWN && range ? range[1] : text);
      }
      if (texts === UNKNOWN && range) markGuess(own, question, range);
    });
  // An edit may change which stations lack the value, so an answer waits until the line has been read again.
  const [answer, setAnswer] = useState<Parameters<Fill>>();
  useLayoutEffect(() => {
    if (!answer || !read.isCurrent) return;
    const [asked, texts] = answer;
    const question = questions.find((one) => isOfStations(one) && one.data?.field === asked.data?.field);
    setAnswer(undefined);
    if (question) fill(question, texts);
  });
  return (
    <aside aria-label="What the line does">
      <h2>What the line does</h2>
      <Choices draft={draft} edit={edit} />
      {questions.map((question) =>
        isOfStations(question) && question.data?.field !== 'mean' ? (
          <div class="questions" key={question.data?.field}>
            <MissingValue question={question} onFill={(...given) => setAnswer(given)} hasTable />
          </div>
        ) : (
          <p class="lead">
            {isOfStations(question)
              ? `Type a time for ${question.data?.lacking?.map(({ name }) => name).join(', ')}, such as 45 s.`
              : inPlainWords(question.text)}
          </p>
        ),
      )}
      {fault && !/,(split|takes)$/.test(fault.cell ?? '') && (
        <p class="warning">{inPlainWords(fault.message)}</p>
      )}
      <FixButtons fixes={fault?.fixes} edit={read.isCurrent ? edit : undefined} />
      {line && !line.buffers && <AllBuffers edit={edit} />}
      {spread.isCurrent && spread.result && <Rendered html={spread.result} />}
      {line?.figures && (
        <Rendered
          html={(refined.isCurrent && refined.result?.html) || line.figures}
          isStale={!read.isCurrent}
        />
      )}
      <p class="quiet" role="status">
        {refined.isBusy || spread.isBusy ? 'Refining…' : ''}
      </p>
      <Problem message={read.error ?? refined.error ?? spread.error} />
      <div class="buttons">
        {line && (
          <Button isMain onClick={() => update(() => ({ tab: 'ask' }))}>
            {draft.tasks ? 'Find a better plan' : 'Find better buffers'}
          </Button>
        )}
        {line?.figures && <Button onClick={() => update(keep)}>Keep to compare</Button>}
        <span class="quiet" role="status">
          {workspace.kept.length > 0 && `Kept: ${workspace.kept.map(({ label }) => label).join(', ')}`}
        </span>
      </div>
    </aside>
  );
}
