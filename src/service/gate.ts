import { describeError } from '../connection/errors.js';
import { parseQuantity } from '../importer/values/quantity.js';
import type { Verdict } from '../report/gate-summary.js';
import { readWithoutEffects } from '../report/read-summary.js';
import { judge, needsBaseline } from '../report/verdict.js';
import { refuse } from '../solver/checks.js';
import { InputError } from '../solver/errors.js';
import type { Database, Db } from '../store/database.js';
import { findBaseline, type Gate, saveGate, saveVerdict } from '../store/gates.js';
import { findRun, readRun, withRunLock } from '../store/runs.js';
import { toThroughput } from '../study/throughput.js';
import type { Study } from '../study/types.js';

export interface GateOptions {
  /** The run fails its gate if the best throughput is below this, such as 0.8 or "60/h". */
  failBelow?: number | string;
  /** It also fails if the best throughput fell by more than this share, such as "2%", and by more than noise. */
  failIfWorse?: number | string;
  /** The run to compare with. Defaults to the last completed one of the same name that did not fall. */
  against?: string;
}

export const NO_GATE: Gate = { failBelow: null, failIfWorse: null, against: null, log: null };

/** The `stored` gate with the rules that the options give. This needs no database, so a wrong one costs no waiting. */
export function checkGate(
  options: GateOptions,
  { timeUnit }: Study,
  stored: Gate | null = null,
): Gate | null {
  const { failBelow, failIfWorse, against } = options;
  if (!givesGate(options)) return stored;
  const gate = { ...(stored ?? NO_GATE) };
  if (failBelow !== undefined) gate.failBelow = toThroughput('--fail-below', failBelow, timeUnit);
  if (failIfWorse !== undefined) gate.failIfWorse = toShare(failIfWorse);
  if (against !== undefined && gate.failIfWorse === null)
    throw new InputError(
      '--against names the run for --fail-if-worse to compare with; add that, such as --fail-if-worse 2%',
    );
  return gate;
}

export function givesGate({ failBelow, failIfWorse, against }: GateOptions): boolean {
  return (failBelow ?? failIfWorse ?? against) !== undefined;
}

function toShare(given: number | string): number {
  const { kind, value = -1 } = parseQuantity(given) ?? {};
  if ((kind === 'share' || kind === 'bare') && value >= 0 && value < 1) return value;
  return refuse('--fail-if-worse', 'a percentage from 0% to below 100%, such as 2%', given);
}

/** A name, a tag or "latest" would mean another run later on, so a gate keeps the id. */
export async function withBaseline(
  db: Db,
  gate: Gate | null,
  against: string | undefined,
  study: Study,
): Promise<Gate | null> {
  if (!gate || against === undefined) return gate;
  const { id, status, timeUnit } = await findRun(db, String(against));
  if (status !== 'completed')
    throw new InputError(`--against must be a completed run, but the status of ${id} is ${status}`);
  if (timeUnit !== study.timeUnit)
    throw new InputError(
      `the times of ${timeUnit ? 'this study' : `the run ${id}`} have no unit, so the two cannot be compared`,
    );
  return { ...gate, against: id };
}

/** Gives a stored run the rules of the options in place of its own. One that has completed is judged again. */
export async function changeGate(
  prisma: Database['prisma'],
  id: string,
  options: GateOptions,
  study: Study,
): Promise<void> {
  await withRunLock(prisma, id, async (db, run) => {
    const gate = await withBaseline(
      db,
      checkGate(options, study, run.gate as Gate | null),
      options.against,
      study,
    );
    if (!gate) return;
    if (gate.against === id) throw new InputError(`--against must be another run than ${id} itself`);
    await saveGate(db, id, gate);
    await judgeRun(db, id);
  });
}

/** Called under the run's lock, in the transaction that ends it, so nobody sees a completed run without its verdict. */
export async function judgeRun(db: Db, id: string): Promise<void> {
  const run = await readRun(db, id);
  if (run?.status !== 'completed' || !run.gate) return;
  // After an error of the database the transaction cannot store this either, and the run's end is tried again.
  const verdict = await reachVerdict(db, id, run.gate as unknown as Gate).catch(unjudged);
  await saveVerdict(db, id, verdict);
}

async function reachVerdict(db: Db, id: string, gate: Gate): Promise<Verdict> {
  const baselineId = needsBaseline(gate) ? await findBaseline(db, id, gate.against) : null;
  const baseline = baselineId === null ? null : await readWithoutEffects(db, baselineId);
  return judge(gate, await readWithoutEffects(db, id), baseline);
}

/** A baseline that cannot be read, such as one of a newer release, must not keep the run from ending. */
function unjudged(error: unknown): Verdict {
  const message = `Gate missed, since it could not be judged: ${describeError(error)}.`;
  return { passed: false, findings: [{ rule: 'failIfWorse', passed: false, message }], comparison: null };
}
