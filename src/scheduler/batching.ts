import type { Request } from '../search/protocol.js';
import type { Allocation } from '../search/space/space.js';
import { costOfRequest, SHARED_SHARE } from '../search/sweep/size.js';
import type { Cost } from '../solver/methods/method.js';
import { sum } from '../solver/numeric/sums.js';
import { NARROW } from '../solver/simulation/stages.js';
import type { Batch } from '../store/batches.js';
import { choiceAt, type LineOf } from '../store/variants.js';

// Batches are cut by estimated cost, never by measured time or by the number of workers. Each variant may start
// from the solution before it in its batch, so this is what makes results the same on any number of machines.

/** Queueing and storing a batch takes some hundredths of a second, and a lost one must be cheap to repeat. */
const SHORTEST_SECONDS = 0.08;
/** A search waits for the last batch of every round, so its batches are short enough to keep a cluster busy. */
const USUAL_SECONDS = { sweep: 0.6, search: 0.2 };
const LONGEST_SECONDS = 2;
/** A round is cut into this many batches, if they come out long enough. */
const WANTED_BATCHES = 8;
/** A long round has longer batches, which cost less to queue and store, as long as there are still this many. */
const MANY_BATCHES = { sweep: 50, search: 256 };
/** A batch is stored by one statement, which these keep to a few megabytes. */
const MOST_VARIANTS = 2000;
const MOST_STATION_RESULTS = 20_000;
/** A worker holds each line of a joined batch twice until it is stored. More lines take memory, and save no time. */
const MOST_LINES = 250;

const LANES = NARROW.count;

export interface Batching {
  /** Estimated work in all. */
  seconds: number;
  batches: Iterator<Batch>;
}

/** Batches that are to be joined. */
interface Group {
  batches: Batch[];
  variants: number;
  seconds: number;
}

export function cutIntoBatches(requests: readonly Request[], lineOf: LineOf): Batching {
  const costs = requests.map((request) => costOfRequest(lineOf({ ...request, variant: undefined }), request));
  const work = sum(requests.map(({ count }, i) => count * costs[i].each));
  const kind = requests.some(({ stage }) => stage === 'sweep') ? 'sweep' : 'search';
  const wantedSeconds = Math.max(
    SHORTEST_SECONDS,
    Math.min(USUAL_SECONDS[kind], work / WANTED_BATCHES),
    Math.min(LONGEST_SECONDS, work / MANY_BATCHES[kind]),
  );
  const sizes = requests.map((request, i) =>
    batchSize(request, costs[i], wantedSeconds, requests.length === 1),
  );
  const shared = sum(requests.map(({ count }, i) => Math.ceil(count / sizes[i]) * costs[i].shared));

  function* batches(): Generator<Batch> {
    for (const [i, request] of requests.entries()) {
      const { stage, settings } = request;
      let done = 0;
      for (const allocations of chunks(request.allocations, sizes[i])) {
        const estimatedSeconds = costs[i].shared + allocations.length * costs[i].each;
        const choice = choiceAt(request, done);
        yield { ...choice, stage, settings, first: choice.variant ?? done, allocations, estimatedSeconds };
        done += allocations.length;
      }
    }
  }
  // A sweep's batches are made lazily, and are all long.
  const all = kind === 'sweep' ? batches() : joinShort([...batches()], work + shared).values();
  return { seconds: work + shared, batches: all };
}

/** Many plans that each have a line of their own would otherwise spend longer in the queue than in the solver. */
function joinShort(batches: Batch[], roundSeconds: number): Batch[] {
  const wantedSeconds = Math.max(
    SHORTEST_SECONDS / 2,
    Math.min(USUAL_SECONDS.search, roundSeconds / WANTED_BATCHES),
  );
  // The batches of a request share its settings, and so do the requests of one scorer.
  const texts = new Map(
    [...new Set(batches.map(({ settings }) => settings))].map((one) => [one, JSON.stringify(one)]),
  );
  const groups: Group[] = [];
  const open = new Map<string, Group>();
  for (const batch of batches) {
    const { scenario, stage, settings, decisions, allocations, estimatedSeconds } = batch;
    const key = decisions && `${scenario} ${stage} ${texts.get(settings)}`;
    let group = key ? open.get(key) : undefined;
    if (!group || !hasRoom(group, batch, wantedSeconds)) {
      group = { batches: [], variants: 0, seconds: 0 };
      groups.push(group);
      if (key) open.set(key, group);
    }
    group.batches.push(batch);
    group.variants += allocations.length;
    group.seconds += estimatedSeconds;
  }
  return groups.map((group) => joined(group.batches));
}

function hasRoom(group: Group, { allocations, estimatedSeconds }: Batch, wantedSeconds: number): boolean {
  return (
    group.seconds + estimatedSeconds <= wantedSeconds &&
    group.variants + allocations.length <= mostVariants(allocations[0]) &&
    group.batches.length < MOST_LINES
  );
}

function mostVariants(buffers: Allocation): number {
  return Math.min(MOST_VARIANTS, MOST_STATION_RESULTS / (buffers.length + 1));
}

function joined(batches: Batch[]): Batch {
  if (batches.length === 1) return batches[0];
  const [{ scenario, stage, settings }] = batches;
  return {
    scenario,
    stage,
    settings,
    first: 0,
    allocations: batches.flatMap(({ allocations }) => allocations),
    decisionsOfEach: batches.flatMap(({ allocations, decisions = null }) => allocations.map(() => decisions)),
    estimatedSeconds: sum(batches.map(({ estimatedSeconds }) => estimatedSeconds)),
  };
}

function batchSize(
  { count, typical }: Request,
  { shared, each }: Cost,
  wantedSeconds: number,
  isAlone: boolean,
): number {
  // A batch also grows so that its variants can share the drawing of random times.
  const sharing = Math.min(shared / SHARED_SHARE, Math.max(LONGEST_SECONDS, shared));
  const most = mostVariants(typical);
  const size = Math.max(1, Math.floor(Math.min(most, Math.max(wantedSeconds, sharing) / each)));
  const batches = Math.ceil(count / size);
  // An even number keeps both cores of a small machine busy to the end of the round.
  const even =
    !isAlone || (batches === 1 && count * each < SHORTEST_SECONDS / 2) ? batches : batches + (batches % 2);
  const fair = Math.max(1, Math.ceil(count / even));
  // Allocations that share their times run in vectors, and a lane that is left empty costs as much as a full one.
  return shared > 0 && fair > LANES ? LANES * Math.ceil(fair / LANES) : fair;
}

function* chunks(allocations: Iterable<Allocation>, size: number): Generator<Allocation[]> {
  let chunk: Allocation[] = [];
  for (const allocation of allocations) {
    if (chunk.push(allocation) < size) continue;
    yield chunk;
    chunk = [];
  }
  if (chunk.length > 0) yield chunk;
}
