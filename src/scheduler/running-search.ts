import type { Allowance, Driver } from '../search/problem.js';
import type { Answer, Request, Scores, Search } from '../search/protocol.js';
import { sum } from '../solver/numeric/sums.js';
import type { Batch } from '../store/batches.js';
import type { Reply } from '../store/rounds.js';
import { type Batching, cutIntoBatches } from './batching.js';
import type { Experiment } from './experiment.js';

/** The search itself threw its `cause`. Trying again would only repeat that, unlike a lost connection. */
export class SearchFailure extends Error {}

/** An experiment's search, paused at a round. It is only a cache: any process rebuilds it from the stored replies. */
export class RunningSearch<Result = void> {
  round = 0;
  /** Null once the search has ended. */
  requests: Request[] | null = null;
  /** What the search returned when it ended. */
  result: Result | undefined;
  /** Answers not yet saved, by scenario. */
  readonly posted = new Map<number, Answer[]>();
  /** By scenario. */
  private readonly shares = new Map<number, number>();
  private readonly search: Search<Result>;
  private allowance: Allowance | null = null;
  private batching: Batching | null = null;
  private batchesCut = 0;

  constructor(readonly experiment: Experiment<Result>) {
    const driver: Driver = {
      allowance: () => this.allowance,
      post: (scenario, answers) => void this.posted.set(scenario, answers),
      expect: (scenario, share) => {
        this.shares.set(scenario, Math.max(this.shares.get(scenario) ?? 0, share));
      },
    };
    this.search = experiment.start(driver);
    this.resume([]);
  }

  /** The share of the run that will be done when this round ends. */
  get share(): number {
    return sum([...this.shares.values()]) / this.experiment.searches;
  }

  /** The estimated work of this round. */
  get roundSeconds(): number {
    return this.batchingOfRound().seconds;
  }

  /** Ends the round and begins the next. */
  reply({ scores, allowance }: Reply): void {
    this.allowance = allowance && { ...allowance, seconds: allowance.seconds / this.experiment.searches };
    this.round++;
    this.resume(scores);
  }

  /** Up to `count` more batches, after the `issued` ones that this or another process has already made. */
  nextBatches(issued: number, count: number): Batch[] {
    const batches: Batch[] = [];
    while (batches.length < count) {
      const next = this.batchingOfRound().batches.next();
      if (next.done) break;
      if (this.batchesCut++ >= issued) batches.push(next.value);
    }
    return batches;
  }

  private batchingOfRound(): Batching {
    this.batching ??= asSearchStep(() => cutIntoBatches(this.requests ?? [], this.experiment.lineOf));
    return this.batching;
  }

  private resume(scores: Scores[]): void {
    const next = asSearchStep(() => this.search.next(scores));
    this.requests = next.done ? null : next.value;
    if (next.done) this.result = next.value;
    this.batching = null;
    this.batchesCut = 0;
  }
}

/** Marks whatever `step` throws as a `SearchFailure`. */
export function asSearchStep<T>(step: () => T): T {
  try {
    return step();
  } catch (error) {
    throw new SearchFailure((error as Error).message, { cause: error });
  }
}
