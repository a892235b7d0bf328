import { printable } from '../report/format.js';
import type { Log } from '../service/log.js';

export interface OutputFlags {
  json?: boolean;
}

/** Results go to standard output: one JSON document, or else text for people. */
export function printResult({ json }: OutputFlags, document: unknown, text: () => string): void {
  process.stdout.write(`${json ? JSON.stringify(document, null, 2) : text()}\n`);
}

export function printNotice(message: string): void {
  process.stderr.write(`${message.split('\n').map(printable).join('\n')}\n`);
}

/** For commands that people watch: warnings as plain lines, and nothing else. */
export const noticeLog: Log = {
  info: () => {},
  warn: ({ reason }: { reason?: string }, message) => printNotice(reason ? `${message}: ${reason}` : message),
};
