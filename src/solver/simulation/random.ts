import { RANDOM_WASM } from './generated/random.js';

/** The most numbers that one call draws. */
export const BLOCK = 256;
const STATE_WORDS = 16;

/** The functions of assembly/random.ts. */
export interface Draws {
  uniforms(count: number): void;
  erlangs(count: number, phases: number, shorter: number, scale: number): void;
  hyperexponentials(count: number, slow: number, ratio: number, scale: number): void;
  lognormals(count: number, sigma: number, median: number): void;
  weibulls(count: number, power: number, scale: number): void;
  gammas(count: number, shape: number, scale: number): void;
}

interface Engine {
  draws: Draws;
  state: Int32Array;
  out: Float64Array;
}

let engine: Engine | undefined;

function loadEngine(): Engine {
  const memory = new WebAssembly.Memory({ initial: 1 });
  const { exports } = new WebAssembly.Instance(new WebAssembly.Module(RANDOM_WASM), { env: { memory } });
  const state = new Int32Array(memory.buffer, 0, STATE_WORDS);
  return {
    draws: exports as unknown as Draws,
    state,
    out: new Float64Array(memory.buffer, state.byteLength, BLOCK),
  };
}

/** One stream of random numbers. Each `stream` of a seed is a separate sequence. */
export class Random {
  private readonly state = new Int32Array(STATE_WORDS);
  private readonly singles = new Float64Array(BLOCK);
  private singlesLeft = 0;

  constructor(seed: number, stream: number) {
    for (let lane = 0; lane < 4; lane++) {
      this.state[lane] = scramble(seed);
      this.state[4 + lane] = scramble(Math.floor(seed / 2 ** 32) ^ 0x5bd1e995);
      this.state[8 + lane] = scramble(4 * stream + lane + 0x9e3779b9);
    }
    // The generator needs some rounds to mix its seed.
    this.fill(this.singles, (draws) => draws.uniforms(40));
  }

  /** Overwrites a whole block of `out`, which starts with what `draw` drew. */
  fill(out: Float64Array, draw: (draws: Draws) => void): void {
    engine ??= loadEngine();
    engine.state.set(this.state);
    draw(engine.draws);
    this.state.set(engine.state);
    out.set(engine.out);
  }

  /** Strictly between 0 and 1. */
  uniform(): number {
    if (this.singlesLeft === 0) {
      this.fill(this.singles, (draws) => draws.uniforms(BLOCK));
      this.singlesLeft = BLOCK;
    }
    return this.singles[--this.singlesLeft];
  }

  /** Of mean 1. */
  exponential(): number {
    return -Math.log(this.uniform());
  }
}

/** The finaliser of MurmurHash3: seeds that differ in one bit start far apart. */
function scramble(word: number): number {
  const first = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  const second = Math.imul(first ^ (first >>> 13), 0xc2b2ae35);
  return second ^ (second >>> 16);
}
