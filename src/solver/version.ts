/**
 * Part of every result's key and of the queue's name. Raise it with any change to a solver or a search that can
 * change a number: stored results are then no longer reused, workers of the old version get no new work, and
 * unfinished runs are adopted.
 */
export const SOLVER_VERSION = 5;
