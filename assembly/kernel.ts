// What the WebAssembly module exports. The hot loops are among them only to keep the compiler from inlining them into
// their callers, where they would run short of registers.

export { drawBlock, mixSeed, nextValue } from './draws';
export { advanceEvents, install, startLoads } from './events';
export { advancePair, advancePlainPair, advanceRecursion, fill } from './recursion';
