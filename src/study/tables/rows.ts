import { type Cell, isEmpty } from '../files/grid.js';

const TOTAL = /^((grand|sub|line|overall)[ -]?)?totals?\b|^(gesamt\w*|summe)\b/i;
const TOTAL_ALONE =
  /^(((grand|sub|line|overall)[ -]?)?totals?|gesamt(summe|zeit)?|summe)( (line|(cycle )?time|ct))?( ?[([].*)?[.:]?$/i;
const STATISTIC =
  /^(sum|[Σ∑]|overall|all( stations)?|(line )?(average|avg|mean)|median|min(imum)?|max(imum)?|count|st(an)?d(ard)?\.? ?dev(iation)?|sd|bottleneck|mittelwert|durchschnitt)[.:]?$/i;

export function isEmptyRow(cells: Cell[]): boolean {
  return cells.every(isEmpty);
}

/** "#1" is a name and "#N/A" an error value, so neither starts a comment. */
export function isComment([first]: Cell[]): boolean {
  return typeof first === 'string' && /^(#($|[\s#a-z])|\/\/)/.test(first);
}

/** The rule under the header of a Markdown or a printed table. */
export function isRule(cells: Cell[]): boolean {
  return (
    cells.some((cell) => /^:?[-=─]{3}/.test(cell as string)) &&
    cells.every((cell) => /^[-=─:+| ]*$/.test((cell as string) ?? ''))
  );
}

export function isTotalLabel(cell: Cell): boolean {
  return typeof cell === 'string' && TOTAL.test(cell);
}

/** "Total machining" may be a sum, and "Total inspection" a station. */
export function isDoubtfulTotal(cell: Cell): boolean {
  return isTotalLabel(cell) && !TOTAL_ALONE.test(cell as string);
}

export function isSummaryLabel(cell: Cell): boolean {
  return typeof cell === 'string' && (TOTAL.test(cell) || STATISTIC.test(cell));
}

/** Printed and joined files repeat their header. */
export function repeats(header: Cell[] | undefined, cells: Cell[]): boolean {
  return header?.every((cell, column) => (cell ?? '') === (cells[column] ?? '')) ?? false;
}
