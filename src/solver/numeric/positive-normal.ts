/** Beyond this many standard deviations, the normal's tail is lost in rounding. */
const FAR = 9;

/** The first three moments of a normal of mean 1 and this variance, given that it is positive. */
export function positiveNormalMoments(variance: number): [number, number, number] {
  const sd = Math.sqrt(variance);
  const first = 1 + (sd * FAR < 1 ? 0 : sd * densityOverDistribution(1 / sd));
  // Integrating by parts gives each moment from the two before it.
  const second = first + variance;
  return [first, second, second + 2 * variance * first];
}

/** φ(z) / Φ(z) for z ≥ 0, from the series Φ = 1/2 + φ·(z + z³/3 + z⁵/(3·5) + …). */
function densityOverDistribution(z: number): number {
  const density = Math.exp((-z * z) / 2) / Math.sqrt(2 * Math.PI);
  let series = 0;
  for (let term = z, n = 3; term > Number.EPSILON * series; term *= (z * z) / n, n += 2) series += term;
  return density / (0.5 + density * series);
}
