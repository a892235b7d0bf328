import { render } from 'preact-render-to-string';
import { LongTable, Section, Warnings } from '../../page/document.js';
import { Answer, Budgets } from '../../page/report.js';
import { localTime } from '../../report/format.js';
import { asRecommended, kneeSentence } from '../../report/knee.js';
import { readRunList } from '../../report/run-list.js';
import { readSummaryAndStudy } from '../../report/summary.js';
import { scenariosTable } from '../../report/summary-tables.js';
import { certaintySentence } from '../../report/wording.js';
import { InputError } from '../../solver/errors.js';
import type { Allocation, Line } from '../../solver/model/line.js';
import type { Db } from '../../store/database.js';
import { linesOfRun } from '../run-lines.js';
import type { Layout } from './compare.js';
import type { Calls, RunState, Side } from './protocol.js';
import { studyCommand } from './study-file.js';

// What the workbench shows of stored runs.

const MOST_RUNS_OFFERED = 30;

export async function readRunState(db: Db, run: string): Promise<RunState> {
  const { summary: whole, study } = await readSummaryAndStudy(db, run);
  const summary = asRecommended(whole);
  const { status, progress, evaluations, best, kind, warnings } = summary;
  const page = (
    <>
      <Answer summary={{ ...summary, warnings: [] }} />
      {summary.scenarios.length > 0 && (
        <Section
          title="Each what-if"
          lead={`The answer above is for ${summary.title}. A what-if replaces the line's own value, edited or not.`}
        >
          <LongTable table={scenariosTable(summary)} label={`All ${summary.scenarios.length} what-ifs`} />
        </Section>
      )}
      {summary.frontier.length > 1 && (
        <Section title="What each budget buys" lead={kneeSentence(summary)}>
          <Budgets summary={summary} />
        </Section>
      )}
      <p class="quiet">{certaintySentence(summary)}</p>
      <Warnings warnings={warnings} />
    </>
  );
  return {
    status,
    progress,
    evaluations,
    hasAnswer: best !== null,
    html: render(page),
    ...studyCommand(study, kind),
  };
}

export async function offerRuns(db: Db): Promise<Calls['runs'][1]['runs']> {
  const runs = await readRunList(db, MOST_RUNS_OFFERED);
  return runs
    .filter(({ best }) => best)
    .map(({ run, name, createdAt }) => ({ run, label: `${name}, ${localTime(createdAt)} (${run})` }));
}

/** Null for a side that is no run's. A run without buffers of today has an even split in their place. */
export async function readLayout(db: Db, side: Side): Promise<Layout | null> {
  if (!('run' in side)) return null;
  const { summary: whole, study } = await readSummaryAndStudy(db, side.run);
  const summary = asRecommended(whole);
  const { today, best } = linesOfRun(summary, study);
  const { timeUnit, isToday, scenarios, title, evenSplit } = summary;
  const scenario = scenarios.length > 0 && !isToday ? `, with ${title}` : '';
  const layout = (label: string, line: Line, buffers?: Allocation): Layout => {
    if (!buffers) throw new InputError(`run ${side.run} has no answer yet`);
    return { label: `${label}${scenario}`, line, buffers, timeUnit };
  };
  if (side.layout === 'best') return layout(side.label, best, summary.best?.buffers);
  if (study.buffers) return layout(side.label, today, study.buffers);
  if (summary.best && !evenSplit)
    throw new InputError('this search had no buffers of today; choose another layout');
  return layout(side.label.replace(/Today$/, 'An even split'), today, evenSplit?.buffers);
}
