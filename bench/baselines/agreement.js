/** Student's t for 95% and the 20 replications behind a reference value. */
const REFERENCE_T = 2.093;
/** The standard normal's point for a 95% interval. */
export const NORMAL_95 = 1.96;
/** Errors are themselves estimated and there are over 200 comparisons, so a lower limit would be passed by chance. */
export const MOST_STANDARD_ERRORS = 4.5;

export const referenceEstimate = (value, halfWidth) => ({ value, standardError: halfWidth / REFERENCE_T });

export const ownEstimate = ({ throughput, halfWidth }) => ({
  value: throughput,
  standardError: halfWidth / NORMAL_95,
});

/** The difference of two independent estimates, in its own standard errors. */
export function standardErrorsApart(one, other) {
  return (one.value - other.value) / Math.hypot(one.standardError, other.standardError);
}

export function checkWithinError(what, one, other) {
  const apart = Math.abs(standardErrorsApart(one, other));
  if (!(apart <= MOST_STANDARD_ERRORS))
    throw new Error(
      `${what} disagree by ${apart.toFixed(1)} standard errors: ${one.value} and ${other.value}`,
    );
}
