import { type Balance, type Balancing, bestOfBoth } from '../../solver/balancing/balancing.js';
import { packGroups } from '../../solver/balancing/job.js';
import { preferenceAt } from '../../solver/balancing/priority-rules.js';
import { quickBalance } from '../../solver/balancing/shortest-cycle.js';
import { carryAnalysis } from '../effort/carry-analysis.js';
import type { Deadline } from '../effort/deadline.js';
import { inParallel } from '../parallel.js';
import type { Problem } from '../problem.js';
import type { Search } from '../protocol.js';
import { buffersOnly } from '../space/candidate.js';

// The classical balance, with constant times. In each round two jobs with different preferences set out from the
// best balance and bound so far, since either may find the problem far easier.

const JOBS = [0, 1];
/** Estimated work of each job in the first round, and its growth from round to round. */
const FIRST_SECONDS = 0.1;
const GROWTH = 3;
/** Under a time limit, a round takes no more than this share of what is left. */
const TIME_SHARE = 0.7;

/** Spends up to about `seconds` on each of two threads. Null if no assignment keeps the rules. */
export function* searchBalance(
  problem: Problem,
  balancing: Balancing,
  deadline: Deadline,
  seconds: number,
): Search<Balance | null> {
  let best = quickBalance(balancing);
  if (!best) return null;
  const plan = buffersOnly(problem.today ?? problem.space.min);
  const job = { about: 'balance' as const, groups: packGroups(balancing), stations: balancing.stations };
  let left = seconds;

  for (let round = 0; !best.isProven && left > 0; round++) {
    const usual = FIRST_SECONDS * GROWTH ** round;
    // A remainder that is too short for a longer round goes to this one.
    const wanted = left < 2 * usual ? left : usual;
    const each = wanted * deadline.portion(JOBS.length * wanted, TIME_SHARE, true);
    if (each < Math.min(wanted, FIRST_SECONDS)) break;
    left -= each;
    const start: Balance = best;
    const jobs = JOBS.map((own) => {
      const analysis = { ...job, start, preference: preferenceAt(JOBS.length * round + own), seconds: each };
      return carryAnalysis(problem, analysis, [plan], { stage: 'probe' });
    });
    const found = (yield* inParallel(jobs)).flatMap(([findings]) => findings?.balance ?? []);
    if (found.length === 0) break;
    best = found.reduce(bestOfBoth, start);
  }
  return best;
}
