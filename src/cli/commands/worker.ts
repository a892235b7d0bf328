import { destination, pino } from 'pino';
import { serve, type WorkerOptions } from '../../service/serve.js';
import { withSession } from '../../service/session.js';
import { stopSignal, whenAborted } from '../signals.js';

export async function workerCommand(flags: WorkerOptions & { drain?: number }): Promise<void> {
  const format = {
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
