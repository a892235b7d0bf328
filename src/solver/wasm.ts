/** The build writes each WebAssembly module as base64, so that the solver reads no file and runs in a browser too. */
export function compile(base64: string): WebAssembly.Module {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < bytes.length; at++) bytes[at] = text.charCodeAt(at);
  return new WebAssembly.Module(bytes);
}

export const PAGE_BYTES = 65_536;
/** Once any memory has grown, V8 checks every use of a typed array in that thread. Pages cost nothing until they are used. */
export const FIRST_BYTES = 2 ** 26;

export function newMemory(): WebAssembly.Memory {
  return new WebAssembly.Memory({ initial: FIRST_BYTES / PAGE_BYTES });
}
