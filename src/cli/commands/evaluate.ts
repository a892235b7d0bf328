import { plural } from '../../report/format.js';
import { lineText, performanceText } from '../../report/line-text.js';
import { InputError } from '../../solver/errors.js';
import { evaluate, type Fit } from '../../solver/index.js';
import { type OutputFlags, printNotice, printResult } from '../output.js';
import { readStudyFile, type StudyFlags } from '../study-file.js';

export async function evaluateCommand(
  file: string,
  flags: StudyFlags & OutputFlags & { fit?: Fit },
): Promise<void> {
  const study = await readStudyFile(file, flags);
  const { stations, buffers, timeUnit } = study;
  if (!buffers)
    throw new InputError(
      `${file}: buffers is missing: give ${plural(stations.length - 1, 'size')} in the file, or with --buffers`,
    );
  if (study.vary.length > 0) printNotice(`${file}: ignored vary, which is for optimize and sweep`);
  const performance = evaluate({ ...study, buffers }, { ...study.search.options, fit: flags.fit });
  printResult(
    flags,
    { ...performance, timeUnit },
    () => `${lineText(study)}\n\n${performanceText(performance, timeUnit)}`,
  );
}
