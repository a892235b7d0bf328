import { InputError } from '../../solver/errors.js';
import type { Grid } from './grid.js';

/** Files that were handed over, in place of the disk. They go by their names alone. */
export interface Shelf {
  files: Map<string, Buffer>;
  onTake?(name: string): void;
  /** Sees each table before it is read, and may change its cells. */
  onGrid?(name: string, grid: Grid): void;
  onSheets?(name: string, sheets: string[]): void;
}

// It is no argument, so no reader can forget to pass it on.
let current: Shelf | undefined;
let last: Promise<unknown> = Promise.resolve();

/** Within `work`, a study can name no file but those on the shelf. Such works take turns. */
export function withShelf<T>(shelf: Shelf, work: () => Promise<T>): Promise<T> {
  const done = last.then(async () => {
    current = shelf;
    try {
      return await work();
    } finally {
      current = undefined;
    }
  });
  last = done.catch(() => {});
  return done;
}

/** Null if there is no shelf. */
export function takeFromShelf(file: string): Buffer | null {
  const shelf = current;
  if (!shelf) return null;
  const bytes = shelf.files.get(nameOnShelf(file));
  if (!bytes) throw new InputError('this file was not among those that you opened; open them all together');
  shelf.onTake?.(nameOnShelf(file));
  return bytes;
}

export function showToShelf(file: string, grid: Grid): Grid {
  current?.onGrid?.(nameOnShelf(file), grid);
  return grid;
}

export function showSheets(file: string, sheets: string[]): void {
  current?.onSheets?.(nameOnShelf(file), sheets);
}

function nameOnShelf(file: string): string {
  return file.replace(/^.*[\\/]/s, '');
}

export function hasShelf(): boolean {
  return current !== undefined;
}
