/** The record `index` places after `first`. Records stand 16 bytes apart, or a multiple of that. */
export function nth<T>(first: T, index: i32): T {
  return changetype<T>(changetype<usize>(first) + <usize>index * ((offsetof<T>() + 15) & ~15));
}

export function doubleAt(first: usize, index: i32): f64 {
  return load<f64>(first + ((<usize>index) << 3));
}
