import pLimit, { type LimitFunction } from 'p-limit';
import type { Assignment, Evaluated } from '../../../worker/thread.js';
import type { Threads as NodeThreads, ThreadOptions } from '../../../worker/threads.js';
import { WorkerPool } from '../../worker-pool.js';

/** The build puts the bundle of thread.ts here. */
declare const THREAD_SOURCE: string;

/** Stands in for worker/threads.ts. These workers end with the one that started them. */
export class Threads implements Pick<NodeThreads, 'evaluate' | 'close'> {
  private readonly pool = new WorkerPool(THREAD_SOURCE);
  private readonly turn: LimitFunction;

  constructor({ threads }: ThreadOptions) {
    this.turn = pLimit(threads);
  }

  evaluate(task: Assignment, abandon: AbortSignal): Promise<Evaluated | null> {
    return this.turn(() =>
      this.pool
        .call<Evaluated>([task], abandon)
        .catch((error) => (abandon.aborted ? null : Promise.reject(error))),
    );
  }

  async close(): Promise<void> {
    this.turn.clearQueue();
    this.pool.close();
  }
}
