import type { VNode } from 'preact';
import type { Draft } from '../draft/draft.js';
import { askedOf } from '../draft/offer.js';
import { Answer } from './answer.js';
import { AskForm, withLabel } from './ask-form.js';
import type { Change, Desk, Edit } from './desk.js';
import { Problem, useAttempt } from './parts.js';
import type { Searching } from './search.js';

interface AskProps {
  desk: Desk;
  draft: Draft;
  search: Searching;
  change: Change;
  edit: Edit;
}

export function AskTab({ desk: { run }, draft, search, change, edit }: AskProps): VNode {
  const { attempt, isBusy, problem } = useAttempt();
  function onSubmit(event: Event): void {
    event.preventDefault();
    attempt(() => search.start(draft));
  }
  return (
    <div class="ask-tab">
      <form onSubmit={onSubmit}>
        <AskForm
          draft={draft}
          asked={askedOf(draft)}
          onChange={(asked, field) =>
            edit((own) => void Object.assign(own, { asked }), field && `asked ${field}`)
          }
        />
        <div class="actions">
          <Problem message={problem && withLabel(problem)} />
          <button type="submit" class="main" aria-disabled={isBusy}>
            Search
          </button>
        </div>
      </form>
      {isBusy || (run?.id && !search.found && !search.problem) ? (
        <p role="status">Starting…</p>
      ) : run && search.found ? (
        <Answer {...{ run, draft, search, change }} found={search.found} />
      ) : (
        <div>
          <Problem message={search.problem} />
          <p class="lead">The answer will appear here.</p>
        </div>
      )}
    </div>
  );
}
