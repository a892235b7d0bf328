import { compareRuns } from '../../report/compare/compare-runs.js';
import { comparisonMarkdown, comparisonText } from '../../report/compare/compare-text.js';
import { readWithoutEffects } from '../../report/read-summary.js';
import { withDatabase } from '../../store/database.js';
import { noticeLog, type OutputFlags, printResult } from '../output.js';

export async function compareCommand(
  from: string,
  to: string,
  flags: OutputFlags & { format?: 'text' | 'md' },
): Promise<void> {
  const comparison = await withDatabase({ log: noticeLog, readOnly: true }, async ({ prisma }) =>
    compareRuns(await readWithoutEffects(prisma, from), await readWithoutEffects(prisma, to)),
  );
  printResult(flags, comparison, () =>
    (flags.format === 'md' ? comparisonMarkdown : comparisonText)(comparison),
  );
}
