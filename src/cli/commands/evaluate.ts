import { lineText, noticesText, performanceText } from '../../report/line-text.js';
import { evaluate, type Fit } from '../../solver/index.js';
import { type OutputFlags, printResult } from '../output.js';
import { readStudyFile, type StudyFlags, unheard } from '../study-file.js';

export async function evaluateCommand(
  file: string,
  flags: StudyFlags & OutputFlags & { fit?: Fit },
): Promise<void> {
  const study = await readStudyFile(file, flags, true);
  const { buffers, timeUnit, notices } = study;
  const performance = evaluate(
    { ...study, buffers: buffers ?? [] },
    { ...study.search.options, fit: flags.fit },
  );
  printResult(flags, { ...performance, timeUnit, notices }, () =>
    [lineText(study), performanceText(performance, timeUnit), ...noticesText(unheard(notices))].join('\n\n'),
  );
}
