import { rate, throughputText } from '../report/clock.js';
import { printable } from '../report/format.js';
import type { Summary } from '../report/summary.js';
import { summaryText } from '../report/summary-text.js';
import { resumeSentence } from '../report/wording.js';
import { reaches } from '../search/goal/objective.js';
import type { RunOptions } from '../service/run-study.js';
import type { WorkerOptions } from '../service/serve.js';
import { toThroughput } from '../study/throughput.js';
import type { Study } from '../study/types.js';
import { EXIT } from './exit.js';
import { type OutputFlags, printNotice, printResult } from './output.js';
import { ProgressBar } from './progress-bar.js';
import { stopSignal } from './signals.js';

// What `optimize`, `sweep` and `resume` share: waiting for a run, and turning its end into output and exit status.

export interface WaitFlags extends OutputFlags, Pick<WorkerOptions, 'threads' | 'variantTimeout'> {
  detach?: boolean;
  notify?: string;
  failBelow?: number | string;
}

export async function waitFor(
  flags: WaitFlags,
  work: (options: RunOptions) => Promise<Summary>,
): Promise<Summary> {
  const { threads, variantTimeout, detach, notify } = flags;
  const bar = new ProgressBar();
  let started: string | undefined;
  let finished = false;
  try {
    const summary = await work({
      threads,
      variantTimeout,
      detach,
      notify,
      log: bar,
      onStart: (id) => {
        started = id;
      },
      onProgress: (progress) => bar.update(progress),
      signal: stopSignal(),
      // The time limit counts from the start of the process.
      startedAt: 0,
    });
    finished = summary.status === 'completed' || summary.status === 'failed';
    return summary;
  } finally {
    bar.stop();
    if (started && !finished) printNotice(`The run stopped before its end. ${resumeSentence(started)}`);
  }
}

/** The throughput of --fail-below. It is read before the run, so that a wrong one costs no waiting. */
export function gateOf({ failBelow }: WaitFlags, { timeUnit }: Study): number | null {
  return failBelow === undefined ? null : toThroughput('--fail-below', failBelow, timeUnit);
}

export function conclude(
  flags: WaitFlags,
  summary: Summary,
  preamble: string[],
  gate: number | null,
  notices = summary.notices,
): void {
  const { run, status, best } = summary;
  if (flags.detach && status === 'running') {
    printResult(
      flags,
      summary,
      () => `Run ${run} is submitted. To see how far it is: tandemline show ${run}`,
    );
    return;
  }
  printResult(flags, summary, () => [...preamble, summaryText({ ...summary, notices })].join('\n\n'));
  if (status !== 'completed' || !best) process.exitCode = EXIT.failed;
  else if (summary.reachesTarget === false || summary.meetsCaps === false) process.exitCode = EXIT.missed;
  else if (gate !== null && !passesGate(summary, gate)) process.exitCode = EXIT.missed;
}

/** Every scenario must pass, or a hopeful what-if would hide a miss. */
function passesGate(summary: Summary, gate: number): boolean {
  const { scenarios, best } = summary;
  const ofEach = (scenarios.length > 0 ? scenarios : [summary]).map((own) => ({
    scenario: own.scenario,
    throughput: own.best?.throughput ?? 0,
    workingTime: own.workingTime,
  }));
  // Each scenario of one plan may keep hours of its own.
  const ofOnePlan = best?.byScenario?.map(({ scenario, throughput, throughputOpen }) => ({
    scenario,
    throughput,
    workingTime: summary.workingTime && { ...summary.workingTime, share: throughput / throughputOpen },
  }));
  const figures = ofOnePlan ?? ofEach;
  const missed = figures.find(({ throughput }) => !reaches(throughput, gate));
  if (!missed) return true;
  const clock = { timeUnit: summary.timeUnit, workingTime: missed.workingTime };
  const found = rate({ throughput: missed.throughput }, clock);
  const wanted = throughputText({ throughput: gate }, clock);
  const where = figures.length > 1 ? ` with ${printable(missed.scenario)}` : '';
  printNotice(`Gate missed${where}: ${found} is below ${wanted}.`);
  return false;
}
