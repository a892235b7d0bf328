import type { Answer } from '../search/protocol.js';
import { costOf, type Space } from '../search/space.js';
import { sum } from '../solver/numeric/sums.js';
import type { Db } from './database.js';

/** Replaces the answers of one scenario. */
export async function saveAnswers(
  db: Db,
  runId: string,
  scenario: number,
  space: Space,
  answers: Answer[],
): Promise<void> {
  const rows = answers.map((answer) => {
    const { buffers, throughput, halfWidth, settings } = answer.best;
    return {
      run_id: runId,
      scenario,
      budget: answer.budget,
      buffers,
      total: sum(buffers),
      cost: costOf(space, buffers),
      throughput,
      half_width: halfWidth,
      method: settings.method,
      fit: settings.fit,
      proven: answer.proven,
      detail: JSON.stringify(answer),
    };
  });
  await db.answer.deleteMany({ where: { runId, scenario } });
  await db.$executeRaw`INSERT INTO answer SELECT * FROM json_populate_recordset(NULL::answer, ${JSON.stringify(rows)}::json)`;
}

/** By scenario, then by budget. */
export async function readAnswers(db: Db, runId: string): Promise<Answer[]> {
  const rows = await db.answer.findMany({
    where: { runId },
    select: { detail: true },
    orderBy: [{ scenario: 'asc' }, { budget: 'asc' }],
  });
  return rows.map(({ detail }) => JSON.parse(detail));
}

/** The highest throughput among each run's answers. */
export async function readBestThroughputs(
  db: Db,
  runIds: string[],
): Promise<Map<string, { buffers: number[]; throughput: number }>> {
  const rows = await db.$queryRaw<{ run_id: string; buffers: number[]; throughput: number }[]>`
    SELECT DISTINCT ON (run_id) run_id, buffers, throughput FROM answer
    WHERE run_id = ANY (${runIds}::text[]) ORDER BY run_id, throughput DESC`;
  return new Map(rows.map(({ run_id, ...best }) => [run_id, best]));
}
