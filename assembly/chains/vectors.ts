export type Doubles = StaticArray<f64>;
export type Words = StaticArray<i32>;

export function doubles(length: i32): Doubles {
  return new StaticArray<f64>(length);
}

export function words(length: i32): Words {
  return new StaticArray<i32>(length);
}

// These are told the length, since a window's chances are only a part of a vector.

export function sum(values: Doubles, length: i32): f64 {
  let total: f64 = 0;
  for (let i = 0; i < length; i++) total += values[i];
  return total;
}

export function dot(left: Doubles, right: Doubles, length: i32): f64 {
  let total: f64 = 0;
  for (let i = 0; i < length; i++) total += left[i] * right[i];
  return total;
}

export function copy<T>(from: StaticArray<T>, to: StaticArray<T>, length: i32): StaticArray<T> {
  memory.copy(changetype<usize>(to), changetype<usize>(from), (<usize>length) << alignof<T>());
  return to;
}

/** From `first` on. */
export function clear(values: Doubles, first: i32 = 0): void {
  memory.fill(changetype<usize>(values) + ((<usize>first) << 3), 0, (<usize>(values.length - first)) << 3);
}
