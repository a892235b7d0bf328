import { lineText } from '../../report/line-text.js';
import { summaryText } from '../../report/summary-text.js';
import { runStudy } from '../../service/run-study.js';
import { loadStudy, type Overrides, pickOverrides } from '../../study/load.js';
import type { RunKind } from '../../study/types.js';
import { EXIT } from '../exit.js';
import { type OutputFlags, printResult } from '../output.js';
import { ProgressBar } from '../progress-bar.js';
import { stopSignal } from '../signals.js';

export async function searchCommand(
  kind: RunKind,
  file: string,
  flags: Overrides & OutputFlags & { threads?: number },
): Promise<void> {
  const study = await loadStudy(file, pickOverrides(flags));
  const bar = new ProgressBar();
  const options = {
    threads: flags.threads,
    log: bar,
    onProgress: bar.update.bind(bar),
    signal: stopSignal(),
  };
  const summary = await runStudy(kind, study, options).finally(() => bar.stop());
  printResult(flags, summary, () => `${lineText(study)}\n\n${summaryText(summary)}`);
  if (summary.status !== 'completed') process.exitCode = EXIT.failed;
}
