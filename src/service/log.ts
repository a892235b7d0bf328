/** The part of pino's interface that the service uses. */
export interface Log {
  info(fields: object, message: string): void;
  warn(fields: object, message: string): void;
}

export const silentLog: Log = { info: () => {}, warn: () => {} };

const REPEAT_AFTER_MILLISECONDS = 10_000;

/** An error as one line of text. Error objects are never logged whole: a driver's can hold the password. */
export function describeError(error: unknown): string {
  const { message, code } = (error ?? {}) as NodeJS.ErrnoException;
  const text = message || code || String(error);
  return text
    .replace(/\b(postgres(?:ql)?|rediss?):\/\/\S*@/g, '$1://')
    .replace(/\s+/g, ' ')
    .trim();
}

/** Logs errors that the service outlives. An outage fails every call in the same way, so repeats are left out. */
export function errorReporter(log: Log): (error: unknown) => void {
  const reportedAt = new Map<string, number>();
  return (error) => {
    const reason = describeError(error);
    for (const [known, at] of reportedAt)
      if (Date.now() - at > REPEAT_AFTER_MILLISECONDS) reportedAt.delete(known);
    if (reportedAt.has(reason)) return;
    reportedAt.set(reason, Date.now());
    log.warn({ reason }, 'a step failed and will be tried again');
  };
}
