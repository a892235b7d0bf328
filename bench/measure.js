import { readFileSync } from 'node:fs';

/** Seconds per call: the median of several timings, each long enough for the clock, after a warm-up. */
export function secondsPerCall(work, budgetSeconds = 1) {
  const timeOf = (calls) => {
    const started = performance.now();
    for (let call = 0; call < calls; call++) work();
    return (performance.now() - started) / 1000;
  };
  let calls = 1;
  while (timeOf(calls) < budgetSeconds / 6) calls *= 2;
  return median([0, 1, 2].map(() => timeOf(calls) / calls));
}

export function median(values) {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

export function markdownTable(headings, rows) {
  return [headings, headings.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}

export const geometricMean = (values) =>
  Math.exp(values.reduce((total, value) => total + Math.log(value), 0) / values.length);

export function showSeconds(seconds) {
  return seconds >= 1
    ? `${Number(seconds.toPrecision(3))} s`
    : `${Number((1000 * seconds).toPrecision(3))} ms`;
}

export function reference(name) {
  return JSON.parse(readFileSync(new URL(`../test/reference/${name}.json`, import.meta.url), 'utf8'));
}

/** A ratio means nothing unless both sides gave the same answer. */
export function checkAgreement(what, one, other, relative) {
  if (!(Math.abs(one / other - 1) <= relative)) throw new Error(`${what} disagree: ${one} and ${other}`);
}

/** A long line of phase-type stations, whose means and SCVs follow a fixed pattern. */
export function mixedLine(count) {
  const stations = Array.from({ length: count }, (_, i) => ({
    mean: 0.75 + ((i * 37) % 41) / 100,
    scv: [0.25, 0.5, 1, 2, 3][(i * 7) % 5],
  }));
  return { stations };
}

export const signed = (share) => `${share < 0 ? '' : '+'}${(100 * share).toFixed(3)}%`;
