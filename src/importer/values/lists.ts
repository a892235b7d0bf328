import { showValue } from '../../solver/checks.js';

/** The first few of a list, for a message. */
export function someOf(items: readonly string[], most = 8): string {
  return items.length > most
    ? `${items.slice(0, most).join(', ')} and ${items.length - most} more`
    : items.join(', ');
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

export function examplesOf(values: Iterable<string>, most = 4): string {
  return someOf([...values].map(showValue), most);
}

/** The items of a text such as "A, A, B". */
export function splitList(text: string): string[] {
  return text.trim().split(/\s*,\s*/);
}

export function mapValues<Given, Made>(
  record: Record<string, Given> | undefined,
  make: (given: Given, key: string) => Made,
): Record<string, Made> | undefined {
  return record && Object.fromEntries(Object.entries(record).map(([key, given]) => [key, make(given, key)]));
}
