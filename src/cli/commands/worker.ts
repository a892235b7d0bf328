import { hostname } from 'node:os';
import { destination, pino } from 'pino';
import { serve, type WorkerOptions } from '../../service/serve.js';
import { withSession } from '../../service/session.js';
import { withDatabase } from '../../store/database.js';
import { liveWorkers } from '../../store/workers.js';
import { stopSignal, whenAborted } from '../signals.js';

export async function workerCommand(
  flags: WorkerOptions & { drain?: number; check?: boolean; logLevel: string },
): Promise<void> {
  if (flags.check) return checkHealth();
  const format = {
    level: flags.logLevel,
    timestamp: pino.stdTimeFunctions.isoTime,
    formatters: { level: (level: string): object => ({ level }) },
  };
  const log = pino(format, destination({ dest: 2, sync: true }));
  const signal = stopSignal();
  await withSession({ log }, async (session) => {
    const service = await serve(session, flags, null);
    log.info({ threads: service.threads, queue: session.queue.kind }, 'worker ready');
    await whenAborted(signal);
    log.info({}, 'worker draining');
    await service.stop(flags.drain ?? 20);
  });
  log.info({}, 'worker stopped');
}

async function checkHealth(): Promise<void> {
  const workers = await withDatabase({}, ({ prisma }) => liveWorkers(prisma));
  if (!workers.some(({ host, runId }) => host === hostname() && runId === null))
    throw new Error(`no worker on ${hostname()} has reported in the last few seconds`);
}
