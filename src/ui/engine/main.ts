import './no-eval.js';
import { expose } from 'comlink';
import { CALLS, type Calls } from './calls.js';
import { messageOf } from './load.js';

// The entry of a Web Worker that reads and solves for the page.

expose(async (name: keyof Calls, ...input: unknown[]) => {
  try {
    return await (CALLS[name] as (...input: unknown[]) => unknown)(...input);
  } catch (error) {
    throw new Error(messageOf(error as Error));
  }
});
