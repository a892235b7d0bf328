// A WeakMap would do the same, but V8 then keeps what was worked out, and often the object too, through the next
// collection. With a line for each variant of a sample, that took longer than to work it out.

/** It is not enumerable, so a copy, a message to a thread and JSON all go without it. */
const KNOWN = Symbol('known');

let slots = 0;

/** Keeps what is worked out from an object that never changes, for as long as the object lives. */
export function perObject<Given extends object, T>(derive: (given: Given) => T): (given: Given) => T {
  const slot = slots++;
  return (given) => {
    const known = knownOf(given);
    if (known[slot] === undefined) known[slot] = derive(given);
    return known[slot] as T;
  };
}

function knownOf(given: { [KNOWN]?: unknown[] }): unknown[] {
  if (!given[KNOWN]) Object.defineProperty(given, KNOWN, { value: new Array(slots) });
  return given[KNOWN] as unknown[];
}
