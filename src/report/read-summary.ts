import { planCost } from '../search/goal/planning.js';
import { budgetFor } from '../search/space/space.js';
import { readAnswers } from '../store/answers.js';
import type { Db } from '../store/database.js';
import type { Measured } from '../store/outcome.js';
import { readDesigns } from '../store/read-designs.js';
import { readFailure, readResult } from '../store/read-results.js';
import { findRun, type Run, type RunStatus, readStoredStudy } from '../store/runs.js';
import type { RunKind, Study } from '../study/types.js';
import { plural } from './format.js';
import { summariseGate } from './gate-summary.js';
import { progressOf } from './progress.js';
import { type Adviser, type RunRecord, type StoredRun, type Summary, summarise } from './summary.js';
import { effectsOf, MOST_DESIGNS_FOR_EFFECTS, type TitledEffect } from './sweep-effects.js';

/** `reference` is a run's id, its name, or "latest". */
export async function readSummary(db: Db, reference: string): Promise<Summary> {
  return (await readSummaryAndStudy(db, reference)).summary;
}

/** A study with samples can be large, so whoever needs both reads it once. */
export async function readSummaryAndStudy(db: Db, reference: string, advise?: Adviser): Promise<StoredRun> {
  const run = await findRun(db, reference);
  const { summary, study } = await summariseRun(db, run, advise);
  return { summary: { ...summary, effects: await readEffects(db, run, study) }, study };
}

/** For a reader that needs only the plans. The effects of a sweep take thousands of its variants to work out. */
export async function readWithoutEffects(db: Db, reference: string): Promise<StoredRun> {
  return summariseRun(db, await findRun(db, reference));
}

async function summariseRun(db: Db, run: Run, advise?: Adviser): Promise<StoredRun> {
  const study = await readStoredStudy(db, run.id);
  const answers = await readAnswers(db, run.id);
  const summary = await summarise(
    { run: await factsOf(db, run, study), study, answers },
    ({ scenario, planning, space, budgets }, rated) =>
      readResult(
        db,
        run.id,
        scenario,
        budgetFor(budgets, planCost(planning, space, rated)),
        rated,
      ) as Promise<Measured | null>,
    advise,
  );
  return { summary, study };
}

/** The variants of a sample come in random order, so any part of it will do. A grid must be whole. */
export function hasEffects(run: Run, study: Study): boolean {
  const isWholeGrid = run.status === 'completed' && !run.cutShort;
  const isUsable = study.search.sample === undefined ? isWholeGrid : run.status !== 'running';
  return run.kind === 'sweep' && isUsable;
}

export async function readEffects(db: Db, run: Run, study: Study): Promise<TitledEffect[]> {
  if (!hasEffects(run, study)) return [];
  const designs = await readDesigns(db, run, MOST_DESIGNS_FOR_EFFECTS);
  return effectsOf(study, designs, run.evaluations <= MOST_DESIGNS_FOR_EFFECTS);
}

async function factsOf(db: Db, run: Run, study: Study): Promise<RunRecord['run']> {
  return {
    run: run.id,
    name: run.name,
    kind: run.kind as RunKind,
    status: run.status as RunStatus,
    error: run.error,
    command: run.command,
    tags: run.tags,
    owner: run.owner,
    gate: summariseGate(run),
    createdAt: run.createdAt.toISOString(),
    finishedAt: run.finishedAt?.toISOString() ?? null,
    progress: progressOf(run).share,
    evaluations: Number(run.evaluations),
    reused: Number(run.reused),
    failed: Number(run.failed),
    warnings: await runWarnings(db, run, study),
    notices: run.notices,
  };
}

async function runWarnings(db: Db, run: Run, study: Study): Promise<string[]> {
  const warnings = [...run.warnings];
  if (run.cutShort && run.kind === 'sweep')
    warnings.push(
      `the time limit ended the sweep after ${plural(Number(run.evaluations), 'variant')}. ` +
        (study.search.sample === undefined
          ? 'They come in dictionary order, so the best may lie far from them; resume the sweep, or use optimize'
          : `They are a smaller sample${study.search.fits.length > 1 ? ', mostly of the first fit' : ''}; resume the sweep for the rest`),
    );
  if (run.failed > 0n) {
    const reason = await readFailure(db, run.id);
    warnings.push(
      `${run.failed} of ${run.evaluations} variants failed (${reason}); "tandemline resume ${run.id}" tries them again`,
    );
  }
  return warnings;
}
