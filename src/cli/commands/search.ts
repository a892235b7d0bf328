import { count, duration, plural } from '../../report/format.js';
import { lineText, warningsText } from '../../report/line-text.js';
import { summaryText } from '../../report/summary-text.js';
import { type Plan, planRun, preflight } from '../../service/preflight.js';
import { loadStudy, type Overrides, pickOverrides } from '../../study/load.js';
import type { RunKind } from '../../study/types.js';
import { EXIT } from '../exit.js';
import { type OutputFlags, printResult } from '../output.js';
import { ProgressBar } from '../progress-bar.js';
import { stopSignal } from '../signals.js';

type SearchFlags = Overrides & OutputFlags & { threads?: number; dryRun?: boolean };

export async function searchCommand(kind: RunKind, file: string, flags: SearchFlags): Promise<void> {
  // Commander sets `enumerate` whether or not --no-enumerate was given.
  const study = await loadStudy(
    file,
    pickOverrides({ ...flags, enumerate: flags.enumerate === false ? false : undefined }),
  );
  if (flags.dryRun) {
    const plan = planRun(kind, study, flags.threads);
    return printResult(flags, plan, () => `${lineText(study)}\n\n${planText(plan)}`);
  }
  // A refusal should not wait for the database's code to load.
  preflight(kind, study);
  const { runStudy } = await import('../../service/run-study.js');
  const bar = new ProgressBar();
  const options = {
    threads: flags.threads,
    log: bar,
    onProgress: bar.update.bind(bar),
    signal: stopSignal(),
    startedAt: 0,
  };
  const summary = await runStudy(kind, study, options).finally(() => bar.stop());
  printResult(flags, summary, () => `${lineText(study)}\n\n${summaryText(summary)}`);
  if (summary.status !== 'completed') process.exitCode = EXIT.failed;
  else if (summary.reachesTarget === false) process.exitCode = EXIT.missed;
}

function planText({
  kind,
  scenarios,
  allocations,
  evaluations,
  method,
  threads,
  estimatedSeconds,
  warnings,
}: Plan): string {
  const facts = [
    scenarios > 1 && `Scenarios    ${count(scenarios)}`,
    allocations !== null && `Allocations  ${count(allocations)}`,
    `Evaluations  ${kind === 'sweep' ? '' : 'roughly '}${count(evaluations)} (${method})`,
    `Duration     roughly ${duration(estimatedSeconds)} on ${plural(threads, 'thread')}`,
  ];
  return [facts.filter(Boolean).join('\n'), ...warningsText(warnings)].join('\n\n');
}
