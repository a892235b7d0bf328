// What was typed into a field, as a study file would have it. The study's schema then judges it.

export function numberOrText(typed: string): number | string {
  const text = typed.trim();
  return text !== '' && Number.isFinite(Number(text)) ? Number(text) : text;
}

export function listOf(typed: string): (number | string)[] {
  return typed.split(/[,;]/).map(numberOrText);
}

/** Without the fields that were left empty. */
export function filled(texts: Record<string, string>): [string, string][] {
  return Object.entries(texts).filter(([, text]) => text.trim() !== '');
}
