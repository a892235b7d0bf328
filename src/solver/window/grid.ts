/** Gives each state of a chain a number from 0 to `top`. */
export interface Axis {
  top: number;
  levels: Int32Array;
}

/** Where the states of a chain lie: in which combination of phases, and at which level of each buffer. */
export interface Grid {
  phases: Axis;
  axes: readonly Axis[];
}

/**
 * Joins levels in pairs, and numbers the cells that hold any state. Phases stay apart: without them a chain knows
 * nothing of long stops, and its corrections overshoot until they diverge.
 */
export function coarsen({ phases, axes }: Grid): { cellOf: Int32Array; cells: Grid } {
  const cellOf = phases.levels.slice();
  let places = phases.top + 1;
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
  return { cellOf, cells: { phases: ofCells(phases, 0), axes: axes.map((axis) => ofCells(axis, 1)) } };
}
