/**
 * Part of every result's key and of the queue's name. Raise it with any change to a solver or a search that can
 * change a number: stored results are then no longer reused, and workers of the old version get no new work.
 */
export const SOLVER_VERSION = 1;
