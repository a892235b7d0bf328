import { termsOf } from '../../report/appraisal.js';
import { costRules } from '../../report/cost-rules.js';
import { fitText, lineText, noticesText, performanceText } from '../../report/line-text.js';
import type { Fit } from '../../solver/index.js';
import { evaluateLoaded } from '../../study/evaluate-study.js';
import { type OutputFlags, printResult } from '../output.js';
import { notYetPrinted, readStudyFile, type StudyFlags, withReading } from '../study-file.js';

export async function evaluateCommand(
  file: string,
  flags: StudyFlags & OutputFlags & { fit?: Fit },
): Promise<void> {
  const study = await readStudyFile(file, flags, 'to evaluate');
  const { timeUnit, notices } = study;
  const performance = { ...withReading(evaluateLoaded(study, flags.fit), study), sizeUnit: study.sizeUnit };
  printResult(flags, performance, () =>
    [
      lineText(study),
      ...fitText(performance, timeUnit),
      performanceText(
        performance,
        { ...performance, ...termsOf(study), sizeUnit: study.sizeUnit },
        costRules(study),
      ),
      ...noticesText(notYetPrinted(notices)),
    ].join('\n\n'),
  );
}
