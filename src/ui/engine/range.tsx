import type { VNode } from 'preact';
import { Warnings } from '../../page/document.js';
import { clockOf } from '../../report/clock.js';
import { rangeSentence } from '../../report/uncertainty.js';
import { evaluate } from '../../solver/index.js';
import { checkLine } from '../../solver/model/check-line.js';
import { evaluateFutures } from '../../study/evaluate-futures.js';
import type { Draft } from '../draft/draft.js';
import { evenIfHalfAsked, loadGuessed } from './load.js';

/** A range is wide, so a rough figure will do. */
const PRECISION = 0.003;

/** What the guesses and the uncertain inputs mean for the line as it is. */
export async function rangeOfFigures(draft: Draft): Promise<VNode> {
  const { study, warnings } = await evenIfHalfAsked(draft, (document) => loadGuessed(document, draft));
  if (!study.uncertain || !study.buffers) return <Warnings warnings={warnings} />;
  const options = { ...study.search.options, precision: PRECISION };
  const own = evaluate({ ...study, buffers: study.buffers }, options);
  const { range, drivers = [], warnings: ofRange } = evaluateFutures(study, own, options);
  return (
    <>
      <Warnings warnings={[...warnings, ...ofRange]} />
      <p>
        {rangeSentence(range, clockOf(checkLine(study), study.timeUnit))}
        {drivers.length > 1 && ` It depends most on ${drivers[0].key}.`}
      </p>
    </>
  );
}
