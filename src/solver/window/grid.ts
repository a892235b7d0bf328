import type { PhaseType } from '../types.js';

/** Gives each state of a chain a number from 0 to `top`. */
export interface Axis {
  top: number;
  levels: Int32Array;
}

/** Where the states of a chain lie: in which combination of the stations' paces, and at which level of each buffer. */
export interface Grid {
  paces: Axis;
  axes: readonly Axis[];
}

/** Numbers the phases from 0 by how long they last: up to a cycle of the bottleneck, up to 4, up to 16, and so on. */
export function pacesOf({ generator }: PhaseType): number[] {
  const classes = generator.map((row, phase) => Math.max(0, Math.ceil(-Math.log2(-row[phase]) / 2)));
  const present = [...new Set(classes)].sort((a, b) => a - b);
  return classes.map((own) => present.indexOf(own));
}

/**
 * Joins levels in pairs, and numbers the cells that hold any state. Paces stay apart: without them a chain knows
 * nothing of long stops, and its corrections overshoot until they diverge.
 */
export function coarsen({ paces, axes }: Grid): { cellOf: Int32Array; cells: Grid } {
  const cellOf = paces.levels.slice();
  let places = paces.top + 1;
  for (const { top, levels } of axes) {
    const side = (top >> 1) + 1;
    for (let state = 0; state < cellOf.length; state++)
      cellOf[state] = cellOf[state] * side + (levels[state] >> 1);
    places *= side;
  }
  const numbers = new Int32Array(places);
  for (let state = 0; state < cellOf.length; state++) numbers[cellOf[state]] = 1;
  let size = 0;
  for (let place = 0; place < places; place++) if (numbers[place] === 1) numbers[place] = size++;
  for (let state = 0; state < cellOf.length; state++) cellOf[state] = numbers[cellOf[state]];

  const ofCells = ({ top, levels }: Axis, shift: number): Axis => {
    const cellLevels = new Int32Array(size);
    for (let state = 0; state < cellOf.length; state++) cellLevels[cellOf[state]] = levels[state] >> shift;
    return { top: top >> shift, levels: cellLevels };
  };
  return { cellOf, cells: { paces: ofCells(paces, 0), axes: axes.map((axis) => ofCells(axis, 1)) } };
}
