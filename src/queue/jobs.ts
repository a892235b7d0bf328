import * as z from 'zod';

// A job only points at a row in Postgres, so a lost or repeated job loses and repeats nothing.

export const jobSchema = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('batch'), batch: z.number(), epoch: z.number() }),
  z.object({ kind: z.literal('slot') }),
]);

export type JobData = z.infer<typeof jobSchema>;

/** Runs that have had this many seconds of work all count as long, and take turns. */
const LONG_RUN_SECONDS = 64;

/** The less work a run has had, the sooner its batches go, so a short run is never stuck behind a long one. */
export function priorityOf(busySeconds: number): number {
  return 1 + Math.floor(Math.log2(1 + Math.min(busySeconds, LONG_RUN_SECONDS)));
}

export function jobIdOf(batch: number, epoch: number): string {
  return `batch-${batch}-${epoch}`;
}
