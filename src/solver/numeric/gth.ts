// Dense LU of an M-matrix in the manner of Grassmann, Taksar and Heyman. The matrix is given as its rates between
// states (the diagonal is ignored) and the rates of leaving. Pivots are sums of those, so nothing is ever
// subtracted and probabilities keep their relative accuracy however small they are.
// Matrices are row-major, at offset `at` of a shared array.

/** Factors in place and overwrites `exits`. Returns the first state with a zero pivot, or `size` if none has. */
export function factor(rates: Float64Array, at: number, size: number, exits: Float64Array): number {
  for (let k = 0; k < size; k++) {
    const pivotRow = at + k * size;
    let pivot = exits[k];
    for (let j = k + 1; j < size; j++) pivot += rates[pivotRow + j];
    if (pivot < 1e-280) return k;
    const inverse = 1 / pivot;
    rates[pivotRow + k] = inverse;
    for (let i = k + 1; i < size; i++) {
      const row = at + i * size;
      const share = rates[row + k] * inverse;
      if (share === 0) continue;
      rates[row + k] = share;
      for (let j = k + 1; j < size; j++) rates[row + j] += share * rates[pivotRow + j];
      exits[i] += share * exits[k];
    }
  }
  return size;
}

/** Replaces the `size` × `width` block `x` with M⁻¹·x. */
export function solveColumns(
  lu: Float64Array,
  at: number,
  size: number,
  x: Float64Array,
  width: number,
): void {
  for (let i = 1; i < size; i++) {
    for (let k = 0; k < i; k++) addRow(x, i * width, lu[at + i * size + k], x, k * width, width);
  }
  for (let i = size - 1; i >= 0; i--) {
    const row = at + i * size;
    for (let k = i + 1; k < size; k++) addRow(x, i * width, lu[row + k], x, k * width, width);
    for (let j = 0; j < width; j++) x[i * width + j] *= lu[row + i];
  }
}

/** Replaces the row vector `x` with x·M⁻¹. */
export function solveRow(lu: Float64Array, at: number, size: number, x: Float64Array): void {
  for (let k = 0; k < size; k++) {
    const row = at + k * size;
    x[k] *= lu[row + k];
    addRow(x, k + 1, x[k], lu, row + k + 1, size - k - 1);
  }
  for (let k = size - 1; k > 0; k--) addRow(x, 0, x[k], lu, at + k * size, k);
}

/** Writes a multiple of the stationary vector of a closed chain to `x`, and overwrites `rates`. */
export function stationary(rates: Float64Array, size: number, x: Float64Array): void {
  x.fill(0, 0, size);
  const recurrent = factor(rates, 0, size, x);
  x[recurrent] = 1;
  for (let k = recurrent; k > 0; k--) addRow(x, 0, x[k], rates, k * size, k);
}

export function addRow(
  target: Float64Array,
  to: number,
  weight: number,
  source: Float64Array,
  from: number,
  count: number,
): void {
  if (weight === 0) return;
  for (let j = 0; j < count; j++) target[to + j] += weight * source[from + j];
}
