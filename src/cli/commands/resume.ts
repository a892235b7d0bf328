import { lineText } from '../../report/line-text.js';
import { resumeRun } from '../../service/run-study.js';
import { withDatabase } from '../../store/database.js';
import { findRun, readStudy } from '../../store/runs.js';
import { toSeconds } from '../../study/search-settings.js';
import { conclude, gateOf, type WaitFlags, waitFor } from '../wait.js';

export async function resumeCommand(
  reference: string,
  flags: WaitFlags & { timeLimit?: number | string },
): Promise<void> {
  const timeLimit = flags.timeLimit === undefined ? undefined : toSeconds(flags.timeLimit);
  await withDatabase({}, async ({ prisma }) => {
    const { id } = await findRun(prisma, reference);
    const study = await readStudy(prisma, id);
    const gate = gateOf(flags, study);
    const summary = await waitFor(flags, (options) => resumeRun(id, options, timeLimit));
    conclude(flags, summary, [lineText(study)], gate);
  });
}
