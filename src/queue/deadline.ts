import { setTimeout as sleep } from 'node:timers/promises';

/** Whether `work` ended in time. BullMQ waits without end for a server that is gone. */
export async function endsWithin(seconds: number, work: Promise<unknown>): Promise<boolean> {
  const timer = new AbortController();
  try {
    return await Promise.race([
      work.then(() => true),
      sleep(seconds * 1000, false, { signal: timer.signal }),
    ]);
  } finally {
    timer.abort();
  }
}
