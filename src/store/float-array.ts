const FLOAT8 = 701;
const HEADER_BYTES = 20;
const ITEM_BYTES = 12;

/**
 * A float8[] in Postgres's binary form, in which the driver sends any bytes. It is exact, and neither side has to
 * print or parse a number, which is most of the cost of storing a result as text.
 */
export function floatArray(values: ArrayLike<number>): Uint8Array<ArrayBuffer> {
  const view = new DataView(new ArrayBuffer(HEADER_BYTES + ITEM_BYTES * values.length));
  // Dimensions, whether there are nulls, the type, and then the one dimension's length and first index.
  for (const [i, word] of [1, 0, FLOAT8, values.length, 1].entries()) view.setInt32(4 * i, word);
  for (let i = 0, at = HEADER_BYTES; i < values.length; i++, at += ITEM_BYTES) {
    view.setInt32(at, 8);
    view.setFloat64(at + 4, values[i]);
  }
  return new Uint8Array(view.buffer);
}
