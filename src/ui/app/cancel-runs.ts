import { askServer } from './server.js';

/** The server renders the list of runs and replaces its rows, so their buttons share one listener on the document. */
export function listenForCancels(onProblem: (message: string) => void): () => void {
  function onClick({ target }: MouseEvent): void {
    const run = (target as Element).closest<HTMLElement>('button[data-cancel]')?.dataset.cancel;
    if (run) askServer('cancel', { run }).catch((error: Error) => onProblem(error.message));
  }
  document.addEventListener('click', onClick);
  return () => document.removeEventListener('click', onClick);
}
