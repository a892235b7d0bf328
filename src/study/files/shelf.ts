import { AsyncLocalStorage } from 'node:async_hooks';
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

// It follows the reading wherever that goes, so no reader can forget to pass it on and open a file of this machine.
const current = new AsyncLocalStorage<Shelf>();

/** Within `work`, a study can name no file but those on the shelf. */
export function withShelf<T>(shelf: Shelf, work: () => Promise<T>): Promise<T> {
  return current.run(shelf, work);
}

/** Null if there is no shelf. */
export function takeFromShelf(file: string): Buffer | null {
  const shelf = current.getStore();
  if (!shelf) return null;
  const bytes = shelf.files.get(nameOnShelf(file));
  if (!bytes) throw new InputError('this file was not among those that you opened; open them all together');
  shelf.onTake?.(nameOnShelf(file));
  return bytes;
}

export function showToShelf(file: string, grid: Grid): Grid {
  current.getStore()?.onGrid?.(nameOnShelf(file), grid);
  return grid;
}

export function showSheets(file: string, sheets: string[]): void {
  current.getStore()?.onSheets?.(nameOnShelf(file), sheets);
}

function nameOnShelf(file: string): string {
  return file.replace(/^.*[\\/]/s, '');
}

export function hasShelf(): boolean {
  return current.getStore() !== undefined;
}
