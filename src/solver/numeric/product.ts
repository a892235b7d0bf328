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

/**
 * Adds a `rows` × `count` matrix times a `count` × `width` one to `target`. Rows of `left` are `stride` apart; the
 * others have no gaps, and `right` starts at 0. Blocks of three by three read a third as many numbers as single sums.
 */
export function addMatrixProduct(
  target: Float64Array,
  to: number,
  rows: number,
  width: number,
  left: Float64Array,
  corner: number,
  stride: number,
  count: number,
  right: Float64Array,
): void {
  const blockRows = rows - (rows % 3);
  const blockWidth = width - (width % 3);
  for (let row = 0; row < blockRows; row += 3) {
    for (let column = 0; column < blockWidth; column += 3) {
      addBlock(
        target,
        to + row * width + column,
        width,
        left,
        corner + row * stride,
        stride,
        count,
        right,
        column,
      );
    }
  }
  for (let row = 0; row < rows; row++) {
    const done = row < blockRows ? blockWidth : 0;
    addProduct(
      target,
      to + row * width + done,
      width - done,
      left,
      corner + row * stride,
      count,
      right,
      done,
      width,
    );
  }
}

function addBlock(
  target: Float64Array,
  to: number,
  width: number,
  left: Float64Array,
  first: number,
  stride: number,
  count: number,
  right: Float64Array,
  column: number,
): void {
  let top0 = 0;
  let top1 = 0;
  let top2 = 0;
  let middle0 = 0;
  let middle1 = 0;
  let middle2 = 0;
  let bottom0 = 0;
  let bottom1 = 0;
  let bottom2 = 0;
  for (let k = first, end = first + count, at = column; k < end; k++, at = (at + width) | 0) {
    const right0 = right[at];
    const right1 = right[(at + 1) | 0];
    const right2 = right[(at + 2) | 0];
    const top = left[k];
    top0 += top * right0;
    top1 += top * right1;
    top2 += top * right2;
    const middle = left[(k + stride) | 0];
    middle0 += middle * right0;
    middle1 += middle * right1;
    middle2 += middle * right2;
    const bottom = left[(k + stride + stride) | 0];
    bottom0 += bottom * right0;
    bottom1 += bottom * right1;
    bottom2 += bottom * right2;
  }
  target[to] += top0;
  target[to + 1] += top1;
  target[to + 2] += top2;
  target[to + width] += middle0;
  target[to + width + 1] += middle1;
  target[to + width + 2] += middle2;
  target[to + 2 * width] += bottom0;
  target[to + 2 * width + 1] += bottom1;
  target[to + 2 * width + 2] += bottom2;
}
