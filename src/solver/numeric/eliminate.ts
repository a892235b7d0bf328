/**
 * Gauss-Jordan elimination with row exchanges. `rows` holds [A | B], with A `size`-square and `width` numbers in a
 * row. B becomes A⁻¹·B, which is not finite if A is singular.
 */
export function eliminate(rows: Float64Array, size: number, width: number): void {
  for (let k = 0; k < size; k++) {
    let best = k;
    for (let i = k + 1; i < size; i++) {
      if (Math.abs(rows[i * width + k]) > Math.abs(rows[best * width + k])) best = i;
    }
    const inverse = 1 / rows[best * width + k];
    for (let j = k; j < width; j++) {
      const value = rows[best * width + j];
      rows[best * width + j] = rows[k * width + j];
      rows[k * width + j] = value * inverse;
    }
    for (let i = 0; i < size; i++) {
      if (i === k) continue;
      const share = rows[i * width + k];
      for (let j = k + 1; j < width; j++) rows[i * width + j] -= share * rows[k * width + j];
    }
  }
}
