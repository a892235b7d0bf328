/**
 * Adds a row vector times a matrix to `width` numbers of `target`. The vector is `count` numbers from `first`; the
 * matrix starts at `corner`, with rows `stride` apart. Three columns are summed at once, in registers, and `| 0`
 * spares the overflow checks.
 */
export function addProduct(
  target: Float64Array,
  to: number,
  width: number,
  vector: Float64Array,
  first: number,
  count: number,
  matrix: Float64Array,
  corner: number,
  stride: number,
): void {
  const end = first + count;
  let column = 0;
  for (; column + 3 <= width; column += 3) {
    let left = 0;
    let middle = 0;
    let right = 0;
    for (let k = first, at = corner + column; k < end; k++, at = (at + stride) | 0) {
      const weight = vector[k];
      left += weight * matrix[at];
      middle += weight * matrix[(at + 1) | 0];
      right += weight * matrix[(at + 2) | 0];
    }
    target[to + column] += left;
    target[to + column + 1] += middle;
    target[to + column + 2] += right;
  }
  for (; column < width; column++) {
    let total = 0;
    for (let k = first, at = corner + column; k < end; k++, at = (at + stride) | 0)
      total += vector[k] * matrix[at];
    target[to + column] += total;
  }
}
