/** Seconds per call: the median of several timings, each long enough for the clock, after a warm-up. */
export function secondsPerCall(work: () => unknown, budgetSeconds = 1): number {
  const timeOf = (calls: number): number => {
    const started = performance.now();
    for (let call = 0; call < calls; call++) work();
    return (performance.now() - started) / 1000;
  };
  let calls = 1;
  while (timeOf(calls) < budgetSeconds / 6) calls *= 2;
  return median([0, 1, 2].map(() => timeOf(calls) / calls));
}

export function median(values: number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

export function markdownTable(headings: string[], rows: unknown[][]): string {
  return [headings, headings.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}
