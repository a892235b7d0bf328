// Random bits, from four sfc32 generators (Doty-Humphrey). They are made in bulk, with the state in registers.

import { BLOCK, Stream } from './records';

/** Enough for a block of the longest Erlang: twenty phases, and the choice of how many. */
const MOST_VECTORS = (21 * BLOCK) / 4;
const WORDS = memory.data(16 * MOST_VECTORS, 16);
/** The generator needs this many rounds to mix its seed. */
const MIXING_ROUNDS = 20;

export function mixSeed(stream: Stream): void {
  drawWords(stream, MIXING_ROUNDS);
}

/** Returns where the stream's next `count` vectors stand, until the next call. */
export function drawWords(stream: Stream, count: i32): usize {
  let a = stream.a;
  let b = stream.b;
  let c = stream.c;
  let counter = stream.counter;
  const minusOne = i32x4.eq(a, a);
  for (let at = WORDS, end = at + ((<usize>count) << 4); at < end; at += 16) {
    const word = i32x4.add(i32x4.add(a, counter), b);
    v128.store(at, word);
    a = v128.xor(b, i32x4.shr_u(b, 9));
    b = i32x4.add(c, i32x4.shl(c, 3));
    c = i32x4.add(v128.or(i32x4.shl(c, 21), i32x4.shr_u(c, 11)), word);
    counter = i32x4.sub(counter, minusOne);
  }
  stream.a = a;
  stream.b = b;
  stream.c = c;
  stream.counter = counter;
  return WORDS;
}
