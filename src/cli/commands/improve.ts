import { readQuantity } from '../../importer/values/fields.js';
import { fitText, improvementsText, lineText, noticesText } from '../../report/line-text.js';
import { analyseInMemory } from '../../service/analyse-in-memory.js';
import { type ImproveOptions, improveInSteps } from '../../solver/improve.js';
import { type OutputFlags, printNotice, printResult } from '../output.js';
import { ProgressBar } from '../progress-bar.js';
import { notYetPrinted, readStudyFile, type StudyFlags, withReading } from '../study-file.js';

export async function improveCommand(
  file: string,
  flags: StudyFlags &
    OutputFlags &
    Pick<ImproveOptions, 'fit' | 'levers' | 'plan'> & { step?: string; threads?: number },
): Promise<void> {
  const step =
    flags.step === undefined ? undefined : readQuantity('scv', flags.step, null, undefined, 'step').value;
  const study = await readStudyFile(file, flags, 'to evaluate');
  const { buffers, timeUnit, notices } = study;
  if (study.scenarios || study.uncertain)
    printNotice(
      `improve ranks the levers at the file's own values, and ignores ${study.scenarios ? 'scenarios' : 'uncertain'}`,
    );
  const steps = improveInSteps(
    { ...study, buffers: buffers ?? [] },
    { ...study.search.options, fit: flags.fit, step, levers: flags.levers, plan: flags.plan },
  );
  const bar = new ProgressBar();
  const onProgress = (share: number, evaluations: number): void =>
    bar.update({ share, evaluations, failed: 0, deadline: null });
  const found = await analyseInMemory(steps, onProgress, flags.threads).finally(() => bar.stop());
  const result = withReading(found, study);
  printResult(flags, result, () =>
    [
      lineText(study),
      ...fitText(result, timeUnit),
      improvementsText(result, result, study),
      ...noticesText(notYetPrinted(notices)),
    ].join('\n\n'),
  );
}
