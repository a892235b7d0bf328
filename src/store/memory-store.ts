import type { Problem } from '../search/problem.js';
import type { Answer, Scores } from '../search/protocol.js';
import type { Design } from '../search/sweep/design.js';
import { workingShareOf } from '../solver/model/working-time.js';
import type { Batch, StoredBatch } from './batches.js';
import { type NewResult, type Outcome, scoreOf } from './outcome.js';
import type { MethodCount } from './read-results.js';
import type {
  BatchResults,
  Capacity,
  FoundResult,
  Leader,
  ResultId,
  ResultStore,
  RoundState,
  RunState,
} from './result-store.js';
import type { Reply } from './rounds.js';
import { describeOwnValues, describeVariant, profitOfVariant } from './variants.js';

type KeptResult = NewResult & { batch: Batch };

const NEW_RUN = {
  status: 'running',
  error: null,
  round: 0,
  issued: 0,
  allIssued: false,
  cutShort: false,
  roundSize: 0,
  roundDone: 0,
  progressFrom: 0,
  progressTo: 0,
  evaluations: 0n,
  reused: 0n,
  failed: 0n,
  estimatedSeconds: 0,
  busySeconds: 0,
};

/** One run in one process's memory. Its time limit, in seconds, begins when the store is made. */
export class MemoryStore implements ResultStore {
  readonly run: RunState;
  readonly batches = new Map<number, Batch>();
  /** By key, with one result for each scenario that holds it. */
  private readonly results = new Map<string, KeptResult[]>();
  private readonly replies: Reply[] = [];
  private readonly answers = new Map<number, Answer[]>();
  private readonly methods = new Map<string, MethodCount>();
  private failure: string | null = null;
  private lastBatchId = 0;

  constructor(
    readonly threads: number,
    timeLimit: number | null = null,
  ) {
    const deadline = timeLimit === null ? null : new Date(Date.now() + 1000 * timeLimit);
    this.run = { ...NEW_RUN, timeLimit, deadline };
  }

  async updateRun(changes: Partial<RoundState>): Promise<RunState> {
    return Object.assign(this.run, changes);
  }

  async readCapacity({ deadline }: RunState): Promise<Capacity> {
    return { threads: this.threads, secondsLeft: deadline && (deadline.getTime() - Date.now()) / 1000 };
  }

  async finishRun(status: 'completed' | 'failed', error?: string): Promise<void> {
    this.batches.clear();
    this.run.status = status;
    this.run.error = error ?? null;
  }

  async addBatches(batches: Batch[]): Promise<number[]> {
    return batches.map((batch) => {
      this.batches.set(++this.lastBatchId, batch);
      return this.lastBatchId;
    });
  }

  async countBatches(): Promise<number> {
    return this.batches.size;
  }

  async dropBatches(): Promise<void> {
    this.batches.clear();
  }

  async findResults(scenario: number, keys: string[]): Promise<Map<string, FoundResult>> {
    const found = new Map<string, FoundResult>();
    for (const key of keys) {
      const own = this.outcomeOf({ scenario, key });
      const outcome = own ?? this.results.get(key)?.[0].outcome;
      if (outcome) found.set(key, { outcome, own: own !== undefined });
    }
    return found;
  }

  async saveResults({ id, batch }: StoredBatch, saved: BatchResults): Promise<void> {
    if (!this.batches.delete(id)) return;
    const { run } = this;
    let counted = 0;
    for (const result of saved.results) {
      const { key, outcome } = result;
      if (this.outcomeOf({ scenario: batch.scenario, key })) continue;
      this.results.set(key, [...(this.results.get(key) ?? []), { ...result, batch }]);
      if ('error' in outcome) this.failure ??= outcome.error;
      if (batch.stage === 'reference') continue;
      this.count(batch, outcome);
      counted++;
    }
    run.reused += BigInt(Math.min(counted, saved.reused));
    run.roundDone += batch.estimatedSeconds;
    run.estimatedSeconds += saved.estimatedSeconds;
    run.busySeconds += saved.busySeconds;
  }

  async readScores(wanted: ResultId[]): Promise<Scores> {
    return wanted.map((id) => scoreOf(this.outcomeOf(id)));
  }

  async readLeaders(problem: Problem, fit: string | null, count: number): Promise<Leader[]> {
    const swept = [...this.results.values()].flat().flatMap(({ batch, index, outcome }) => {
      const matches =
        batch.stage === 'sweep' && batch.scenario === problem.scenario && batch.settings.fit === fit;
      return matches && !('error' in outcome)
        ? { ...outcome, ...describeVariant(problem, batch, index) }
        : [];
    });
    const ranked = swept
      .sort((a, b) => b.throughput - a.throughput || a.ordinal - b.ordinal)
      .map(({ budget, ordinal, buffers, throughput, halfWidth, wip, leadTime }) => {
        return { budget, ordinal, buffers, throughput, halfWidth, wip, leadTime };
      });
    return problem.budgets.flatMap((own) => ranked.filter(({ budget }) => budget === own).slice(0, count));
  }

  async readFailure(): Promise<string | null> {
    return this.failure;
  }

  async saveReply(round: number, reply: Reply): Promise<void> {
    this.replies[round] = reply;
  }

  async readReply(round: number): Promise<Reply> {
    return this.replies[round];
  }

  async saveAnswers(scenario: number, answers: Answer[]): Promise<void> {
    // The search may go on to change what it has posted.
    this.answers.set(scenario, structuredClone(answers));
  }

  async hasAnswers(): Promise<boolean> {
    return this.readAnswers().length > 0;
  }

  /** By scenario, then by budget. */
  readAnswers(): Answer[] {
    return [...this.answers.values()].flat().sort((a, b) => a.scenario - b.scenario || a.budget - b.budget);
  }

  /** The variants of a sweep that have a result, by scenario and then in the order of their requests. */
  readDesigns(problems: readonly Problem[], scenarios: Pick<Design, 'scenario' | 'values'>[]): Design[] {
    const swept = [...this.results.values()].flat().filter(({ batch }) => batch.stage === 'sweep');
    swept.sort(
      (a, b) => a.batch.scenario - b.batch.scenario || a.batch.first + a.index - b.batch.first - b.index,
    );
    return swept.flatMap(({ batch, ...result }) => {
      const { index, line, outcome } = result;
      if ('error' in outcome) return [];
      const problem = problems[batch.scenario];
      const { throughput, halfWidth, wip, leadTime } = outcome;
      const { buffers, cost } = describeVariant(problem, batch, index);
      const own = describeOwnValues(problem, batch, index);
      return {
        scenario: own?.label ?? scenarios[batch.scenario].scenario,
        values: own?.settings ?? scenarios[batch.scenario].values,
        buffers,
        cost,
        fit: batch.settings.fit,
        throughput,
        throughputOpen: throughput / workingShareOf(line),
        halfWidth,
        wip,
        leadTime,
        profit: profitOfVariant(problem, batch, result),
      };
    });
  }

  /** The most used comes first. */
  countByMethod(): MethodCount[] {
    return [...this.methods.values()].sort((a, b) => b.evaluations - a.evaluations);
  }

  outcomeOf({ scenario, key }: ResultId): Outcome | undefined {
    return this.results.get(key)?.find(({ batch }) => batch.scenario === scenario)?.outcome;
  }

  private count({ settings: { method, fit } }: Batch, outcome: Outcome): void {
    this.run.evaluations++;
    if ('error' in outcome) this.run.failed++;
    const name = `${method} ${fit}`;
    this.methods.set(name, { method, fit, evaluations: (this.methods.get(name)?.evaluations ?? 0) + 1 });
  }
}
