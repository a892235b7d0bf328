import { type IQueueBackend, Queue, Worker } from 'bullmq';
import { SOLVER_VERSION } from '../solver/version.js';
import type { Backend } from './backend.js';
import { endsWithin } from './deadline.js';
import { type JobData, jobSchema, priorityOf } from './jobs.js';

const CLOSE_SECONDS = 1;

/** Finished jobs are dropped at once: Postgres has the outcome, and a kept id would block adding the job again. */
const DROP_WHEN_DONE = { removeOnComplete: true, removeOnFail: true };

export interface ConsumerOptions {
  concurrency: number;
  /** A job whose worker has been silent this long is given to another. */
  lockSeconds: number;
}

export interface Consumer {
  /** Takes no more jobs. Resolves to whether those in hand ended in time. */
  drain(seconds: number): Promise<boolean>;
  close(): Promise<void>;
}

/** The BullMQ queue of one database and one solver version. */
export class WorkQueue {
  /** Workers serve a run only from a queue of the same kind. */
  readonly kind: string;
  private readonly queue: Queue<JobData, void, string, JobData, void, string, IQueueBackend>;

  constructor(
    private readonly backend: Backend,
    installation: string,
    private readonly onError: (error: Error) => void,
  ) {
    this.kind = `${backend.name}, solver ${SOLVER_VERSION}`;
    const options = {
      connection: backend.producer,
      skipVersionCheck: true,
      streams: { events: { maxLen: 100 } },
    };
    this.queue = new Queue(`tandemline-${installation}-v${SOLVER_VERSION}`, options, backend.factory);
    this.queue.on('error', onError);
  }

  async ready(): Promise<void> {
    await this.queue.waitUntilReady();
  }

  /** Adding a batch that the queue already holds does nothing. */
  async addBatches(ids: readonly number[], run: { epoch: number; busySeconds: number }): Promise<void> {
    if (ids.length === 0) return;
    const { epoch } = run;
    const priority = priorityOf(run.busySeconds);
    await this.queue.addBulk(
      ids.map((batch) => ({
        name: 'batch',
        data: { kind: 'batch', batch, epoch },
        opts: { ...DROP_WHEN_DONE, jobId: `batch-${batch}-${epoch}`, priority },
      })),
    );
  }

  /** Makes BullMQ's job schedulers the same as `schedules`. One whose timing changes has a new id. */
  async setSchedules(schedules: readonly { id: string; cron: string; timeZone: string }[]): Promise<void> {
    const held = new Set((await this.queue.getJobSchedulers()).map((scheduler) => scheduler?.key));
    for (const { id, cron, timeZone } of schedules) {
      if (held.delete(id)) continue;
      const template = { name: 'slot', data: { kind: 'slot' as const }, opts: DROP_WHEN_DONE };
      await this.queue.upsertJobScheduler(id, { pattern: cron, tz: timeZone }, template);
    }
    for (const id of held) if (id) await this.queue.removeJobScheduler(id);
  }

  async size(): Promise<number> {
    return this.queue.getJobCountByTypes('waiting', 'prioritized', 'active');
  }

  consume(handle: (job: JobData) => Promise<void>, { concurrency, lockSeconds }: ConsumerOptions): Consumer {
    const inHand = new Set<Promise<void>>();
    const worker = new Worker(
      this.queue.name,
      async ({ data }) => {
        const work = handle(jobSchema.parse(data));
        inHand.add(work);
        await work.finally(() => inHand.delete(work));
      },
      {
        connection: this.backend.consumer,
        skipVersionCheck: true,
        concurrency,
        lockDuration: lockSeconds * 1000,
        stalledInterval: Math.round(lockSeconds * 250),
        // Deliveries are counted and bounded in Postgres, where the count survives a lost Redis.
        maxStalledCount: Number.MAX_SAFE_INTEGER >>> 1,
        runRetryDelay: 500,
        drainDelay: 2,
      },
      this.backend.factory,
    );
    worker.on('error', this.onError);
    worker.on('failed', (_job, error) => this.onError(error));
    let closing: Promise<void> | undefined;
    const close = (): Promise<void> => (closing ??= worker.close());
    return {
      drain: (seconds) => {
        void close();
        return endsWithin(seconds, Promise.allSettled(inHand));
      },
      close: async () => {
        if (!(await endsWithin(CLOSE_SECONDS, close())))
          await endsWithin(
            CLOSE_SECONDS,
            worker.disconnect().catch(() => {}),
          );
      },
    };
  }

  async close(): Promise<void> {
    await endsWithin(CLOSE_SECONDS, this.queue.close()).catch(() => {});
    this.backend.disconnect();
  }
}
