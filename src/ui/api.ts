import { randomBytes } from 'node:crypto';
import { localTime } from '../report/format.js';
import { readSummaryAndStudy } from '../report/read-summary.js';
import { readRunList } from '../report/run-list.js';
import { InputError } from '../solver/errors.js';
import type { Database } from '../store/database.js';
import { problemsOf } from '../study/problems.js';
import { Refusal } from './guards.js';
import type { ServerCalls } from './protocol.js';
import { Searches } from './searches.js';

const MOST_RUNS_OFFERED = 30;

/** Answers the page's calls about stored runs. Reading and solving are the page's own. */
export class Api {
  readonly token = randomBytes(24).toString('hex');
  private readonly searches: Searches;
  private readonly calls: ServerCalls;

  constructor(db: Database['prisma']) {
    this.searches = new Searches(db);
    this.calls = {
      start: async ({ study, warnings }) => ({ run: await this.searches.start(study, warnings) }),
      state: ({ run }) => readSummaryAndStudy(db, String(run)),
      cancel: async ({ run }) => this.searches.cancel(String(run)).then(() => ({})),
      runs: async () =>
        (await readRunList(db, MOST_RUNS_OFFERED))
          .filter(({ best }) => best)
          .map(({ run, name, question, createdAt }) => ({
            run,
            label: `${name}: ${question}, ${localTime(createdAt)} (${run})`,
          })),
    };
  }

  /** Returns JSON. What the user can fix comes back as an answer, and only the rest as a failed request. */
  async answer(call: string, body: Buffer): Promise<string> {
    if (!Object.hasOwn(this.calls, call)) throw new Refusal(404, 'there is no such call');
    const request = parse(call, body);
    try {
      return JSON.stringify(await this.calls[call as keyof ServerCalls](request as never));
    } catch (error) {
      if (error instanceof InputError) return JSON.stringify({ error: error.message });
      throw error;
    }
  }

  close(): Promise<void> {
    return this.searches.close();
  }
}

/** A study comes checked, and so names no file. It must still make a search before it is stored. */
function parse(call: string, body: Buffer): object {
  try {
    const request = { ...JSON.parse(body.toString()) };
    if (call !== 'start') return request;
    const { study, warnings } = request;
    problemsOf(study);
    if ([study.name, ...warnings, ...(study.notices ?? [])].every((text) => typeof text === 'string'))
      return request;
  } catch {
    // Whatever is wrong with it, the page did not send it.
  }
  throw new Refusal(400, 'this is no request of the workbench');
}
