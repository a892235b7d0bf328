import { warningsOf } from '../../importer/values/questions.js';
import { withPlan } from '../../report/applied-plan.js';
import type { PlanChoice } from '../../report/chosen-plan.js';
import { readWithoutEffects } from '../../report/read-summary.js';
import { InputError } from '../../solver/errors.js';
import { withDatabase } from '../../store/database.js';
import { studyYaml } from '../../study/write.js';
import { noticeLog, printNotice } from '../output.js';
import { checkStudyTarget, writeOut } from '../write-out.js';

interface StudyCommandFlags extends PlanChoice {
  apply?: boolean;
  out?: string;
  force?: boolean;
}

export async function studyCommand(reference: string, flags: StudyCommandFlags): Promise<void> {
  checkFlags(flags);
  const { summary, study } = await withDatabase({ readOnly: true, log: noticeLog }, ({ prisma }) =>
    readWithoutEffects(prisma, reference),
  );
  const written = flags.apply ? withPlan(summary, study, flags) : { study, notices: [] };
  const heading = `The study of the run ${summary.run}${flags.apply ? ', with its plan in place' : ''}.`;
  // A file has no key for these, so they would otherwise be lost.
  const notices = [...written.notices, ...warningsOf(study)];
  await writeOut(flags.out, [studyYaml(written.study, [heading, ...notices])]);
  for (const notice of notices) printNotice(notice);
}

function checkFlags({ apply, budget, scenario, maxMoves, out, force }: StudyCommandFlags): void {
  if (!apply && (budget ?? scenario ?? maxMoves) !== undefined)
    throw new InputError('--budget, --scenario and --max-moves choose a plan, so they need --apply');
  if (out !== undefined && out !== '-') checkStudyTarget(out, force);
}
