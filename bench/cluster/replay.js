// A model of a cluster. Its workers have up to eight threads each, as fast as the recorded one, and store their batches
// one at a time. Postgres is taken to answer as fast as it did for one thread, and the network to cost nothing.

const THREADS_PER_WORKER = 8;
/** The scheduler adds this many batches with the start of a round, whatever the number of threads. */
const ISSUED_AT_ONCE = 12;

/** The seconds that the recorded rounds would take. Each waits for the last batch of the one before. */
export function replay(rounds, threads) {
  return rounds.reduce((total, round) => total + round.lead + roundSeconds(round, threads), 0);
}

function roundSeconds({ batches, issue }, threads) {
  const freeAt = new Array(threads).fill(0);
  const solved = batches.map(({ before, solver, after }, index) => {
    const thread = freeAt.indexOf(Math.min(...freeAt));
    // A worker takes its next batch while its threads are still busy.
    const ready = Math.max(0, index + 1 - ISSUED_AT_ONCE) * issue + before;
    freeAt[thread] = Math.max(freeAt[thread], ready) + solver;
    return { at: freeAt[thread], worker: Math.floor(thread / THREADS_PER_WORKER), after };
  });
  const storedAt = new Array(Math.ceil(threads / THREADS_PER_WORKER)).fill(0);
  for (const { at, worker, after } of solved.sort((a, b) => a.at - b.at))
    storedAt[worker] = Math.max(storedAt[worker], at) + after;
  return Math.max(...storedAt);
}
