import type { Driver } from '../search/problem.js';
import type { Answer, Search } from '../search/protocol.js';
import type { ResultStore, RunState } from '../store/result-store.js';
import type { Lines } from '../store/variants.js';

/** What a run is to find out. The loop of rounds knows no more about an optimisation, a sweep or an analysis. */
export interface Experiment<Result = void> extends Lines {
  /** How many searches run side by side, one to a scenario. They share the time limit and the progress. */
  searches: number;
  /** It gives its findings by posting answers to the driver, or as its return value. */
  start(driver: Driver): Search<Result>;
  /** For an experiment that never sees its scores: its answers by scenario, from what is stored. */
  readAnswers?(store: ResultStore, run: RunState, final: boolean): Promise<Map<number, Answer[]>>;
}
