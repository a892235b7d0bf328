import { randomBytes } from 'node:crypto';
import { pathToFileURL } from 'node:url';
import { packagePath } from '../../package.js';
import { InputError } from '../../solver/errors.js';
import type { Database } from '../../store/database.js';
import { ThreadFailure, Threads } from '../../worker/threads.js';
import { Refusal } from '../guards.js';
import { readExamples } from './examples.js';
import { type Calls, NO_EDITS } from './protocol.js';
import { isCall, parseRequest } from './requests.js';
import { Searches } from './searches.js';
import { offerRuns, readLayout, readRunState } from './stored.js';
import type { Task } from './thread.js';

/**
 * Work that is given up takes its thread along, and a new one needs a moment to load. So reading, which follows each
 * key, has a thread that always finishes.
 */
const POOLS = { reading: { threads: 1, timeoutSeconds: 120 }, solving: { threads: 3, timeoutSeconds: 1800 } };
const NEVER = new AbortController().signal;
/** V8 compiles code for speed only once it has run a few times. */
const WARM_UPS = 4;

/** Answers the calls of the page. */
export class Workbench {
  readonly token = randomBytes(24).toString('hex');
  private readonly reading = pool('reading');
  private readonly solving = pool('solving');
  private readonly searches: Searches;

  constructor(private readonly db: Database['prisma']) {
    this.searches = new Searches(db);
    void this.warmUp().catch(() => {});
  }

  /** Returns JSON. `gone` fires when the page no longer waits. */
  async answer(call: string, body: Buffer, gone: AbortSignal): Promise<string> {
    if (!isCall(call)) throw new Refusal(404, 'there is no such call');
    try {
      const result = await this.carryOut(call, body, gone);
      return typeof result === 'string' ? result : JSON.stringify(result ?? {});
    } catch (error) {
      if (error instanceof InputError || error instanceof ThreadFailure)
        return JSON.stringify({ error: error.message });
      throw error;
    }
  }

  async close(): Promise<void> {
    await Promise.all([this.reading.close(), this.solving.close(), this.searches.close()]);
  }

  private async carryOut(call: keyof Calls, body: Buffer, gone: AbortSignal): Promise<unknown> {
    const { db, reading, solving, searches } = this;
    switch (call) {
      case 'read':
      case 'study':
        return reading.evaluate({ call, body }, NEVER);
      case 'refine':
      case 'improve':
        return solving.evaluate({ call, body }, gone);
      case 'compare':
      case 'film': {
        const stored = await Promise.all(parseRequest(call, body).sides.map((side) => readLayout(db, side)));
        return solving.evaluate({ call, body, stored }, gone);
      }
      case 'start': {
        const { error, study, warnings } = JSON.parse(
          (await solving.evaluate({ call, body }, NEVER)) as string,
        );
        return error === undefined ? { run: await searches.start(study, warnings) } : { error };
      }
      case 'state':
        return readRunState(db, parseRequest(call, body).run);
      case 'cancel':
        return searches.cancel(parseRequest(call, body).run);
      case 'runs':
        return { runs: await offerRuns(db) };
      case 'examples':
        return { examples: readExamples() };
    }
  }

  private async warmUp(): Promise<void> {
    for (const { files } of readExamples().slice(0, WARM_UPS))
      await this.reading.evaluate(
        { call: 'read', body: Buffer.from(JSON.stringify({ files, edits: NO_EDITS })) },
        NEVER,
      );
  }
}

function pool(kind: keyof typeof POOLS): Threads<Task, string> {
  return new Threads({
    ...POOLS[kind],
    module: pathToFileURL(packagePath('dist', 'bin', 'workbench-thread.js')),
  });
}
