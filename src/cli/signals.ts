import { EXIT } from './exit.js';

/** npm and the terminal both pass on one Ctrl-C, so a repeat this soon is the same request. */
const ECHO_MILLISECONDS = 500;

/** Fires on the first Ctrl-C, Ctrl-Break, SIGTERM or hang-up. A second one ends the process at once. */
export function stopSignal(): AbortSignal {
  const controller = new AbortController();
  let firstAt = 0;
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGBREAK']) {
    process.on(signal, () => {
      firstAt ||= Date.now();
      if (Date.now() - firstAt > ECHO_MILLISECONDS) process.exit(EXIT.failed);
      controller.abort();
    });
  }
  return controller.signal;
}

export function whenAborted(signal: AbortSignal): Promise<void> {
  return new Promise((resolve) =>
    signal.aborted ? resolve() : signal.addEventListener('abort', () => resolve()),
  );
}
