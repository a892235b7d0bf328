import { distance } from 'fastest-levenshtein';

/** The known word closest to `word`. Swapped letters count as closer than wrong ones: mtfb is mtbf, not mttr. */
export function nearest(word: string, known: readonly string[]): string {
  const typed = word.slice(0, 100).toLowerCase();
  const letters = (text: string): string => [...text].sort().join('');
  const cost = (candidate: string): number =>
    distance(typed, candidate.toLowerCase()) + distance(letters(typed), letters(candidate.toLowerCase()));
  const begun = known.find((candidate) => typed.length > 3 && candidate.toLowerCase().startsWith(typed));
  return begun ?? known.reduce((best, candidate) => (cost(candidate) < cost(best) ? candidate : best));
}
