export function greatestCommonDivisor(a: number, b: number): number {
  return b === 0 ? a : greatestCommonDivisor(b, a % b);
}

/** Infinity once it is too large to be exact. */
export function leastCommonMultiple(values: readonly number[]): number {
  return values.reduce(
    (multiple, value) =>
      multiple > Number.MAX_SAFE_INTEGER
        ? Number.POSITIVE_INFINITY
        : (multiple / greatestCommonDivisor(multiple, value)) * value,
    1,
  );
}
