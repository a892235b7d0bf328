import { setTimeout as sleep } from 'node:timers/promises';

export interface Repeater {
  /** Resolves when the call under way, if any, has ended. */
  stop(): Promise<void>;
}

/** Calls `work` again and again with a pause between, so calls never overlap. `work` must not reject. */
export function repeat(seconds: number, work: () => Promise<unknown>): Repeater {
  const stopped = new AbortController();
  const loop = (async (): Promise<void> => {
    while (!stopped.signal.aborted) {
      await work();
      await pause(seconds, stopped.signal);
    }
  })();
  return {
    stop: () => {
      stopped.abort();
      return loop;
    },
  };
}

/** Sleeps, but no longer than until `signal` fires. */
export async function pause(seconds: number, signal?: AbortSignal): Promise<void> {
  await sleep(seconds * 1000, undefined, { signal }).catch(() => {});
}
