/** The part of pino's interface that the service uses. */
export interface Log {
  info(fields: object, message: string): void;
  warn(fields: object, message: string): void;
}

export const silentLog: Log = { info: () => {}, warn: () => {} };

/** An error as one line of text. Error objects are never logged whole: a driver's can hold the password. */
export function describeError(error: unknown): string {
  const { message, code } = (error ?? {}) as NodeJS.ErrnoException;
  const text = message || code || String(error);
  return text
    .replace(/\b(postgres(?:ql)?|rediss?):\/\/\S*@/g, '$1://')
    .replace(/\s+/g, ' ')
    .trim();
}
