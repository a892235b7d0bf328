/** The indexes of the links that close a cycle, on a depth-first walk from each of `starts` in turn. */
export function findBackLinks(
  links: readonly { from: number; to: number }[],
  starts: readonly number[],
): Set<number> {
  const found = new Set<number>();
  const seen = new Set<number>();
  const path = new Set<number>();
  function walk(position: number): void {
    if (seen.has(position)) return;
    seen.add(position);
    path.add(position);
    for (const [index, { from, to }] of links.entries()) {
      if (from !== position) continue;
      if (path.has(to)) found.add(index);
      else walk(to);
    }
    path.delete(position);
  }
  for (const start of starts) walk(start);
  return found;
}
