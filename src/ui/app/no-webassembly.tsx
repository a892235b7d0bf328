import type { VNode } from 'preact';

/** A module that only declares a function of one SIMD vector, since the simulation uses those. */
const SMALLEST_MODULE = [0, 97, 115, 109, 1, 0, 0, 0, 1, 5, 1, 96, 1, 123, 0];

export function hasWebAssembly(): boolean {
  try {
    return Boolean(new WebAssembly.Module(new Uint8Array(SMALLEST_MODULE)));
  } catch {
    return false;
  }
}

export function NoWebAssembly(): VNode {
  return (
    <section role="alert">
      <h1>This browser cannot run the workbench</h1>
      <p class="headline">
        The workbench simulates your line with WebAssembly, which is turned off or too old in this browser. A
        company's policy or a strict security mode often turns it off.
      </p>
      <ul>
        <li>Open this page in another browser, such as a current Chrome, Edge or Firefox.</li>
        <li>
          Or ask your IT department to allow WebAssembly for this page. A policy may call it “JavaScript JIT”.
        </li>
        <li>
          Or use the command, which needs no browser: <code>tandemline optimize line.xlsx</code>
        </li>
      </ul>
      <p>The lines that this browser has kept are still there.</p>
    </section>
  );
}
