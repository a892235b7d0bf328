import { listed, plural } from '../../report/format.js';
import { roundCost } from '../../search/space/space.js';
import { refuseDeadlock } from '../../solver/deadlock/index.js';
import { InputError, type Remedy, UnreachableTargetError } from '../../solver/errors.js';
import { checkLine } from '../../solver/model/check-line.js';
import { loopName } from '../../solver/model/loops.js';
import { budgetsOf } from '../../study/problems.js';
import { hasPlacePrice, plainUnit } from '../draft/amounts.js';
import { buffered, type Draft, nameOf, type Path, partAt, type Station } from '../draft/draft.js';
import { applyFix, type Entry, type Fix } from '../draft/fix.js';
import { hasBuffers } from '../draft/goals.js';
import { askedOf } from '../draft/offer.js';
import { showAmount } from '../draft/typed.js';
import { loadLine, loadQuestion } from './load.js';

// The remedies of a refusal as edits of a draft. A fix is offered only once it has been tried on a copy.

/** A line may have several causes of deadlock, and one button removes up to this many. */
const MOST_STEPS = 8;

/** Rejects if the draft is refused. */
type Check = (draft: Draft) => Promise<unknown>;

export async function checkRunning(draft: Draft): Promise<void> {
  const study = await loadLine(draft);
  if (study.buffers) refuseDeadlock(checkLine(study), study.buffers);
}

export async function fixesFor(error: InputError, draft: Draft, check: Check): Promise<Fix[]> {
  const fixes: Fix[] = [];
  for (const first of await stepsFor(error, draft)) {
    const steps = await followUp(first, draft, check);
    if (!steps) continue;
    const label = steps.map((step) => step.label).join('; ');
    fixes.push({
      label: label[0].toUpperCase() + label.slice(1),
      entries: steps.flatMap(({ entries }) => entries),
    });
  }
  return fixes;
}

/** The first step, and those that the refusals after it call for. Null unless the draft then passes. */
async function followUp(first: Fix, draft: Draft, check: Check): Promise<Fix[] | null> {
  const trial = structuredClone(draft);
  const steps: Fix[] = [];
  for (let step: Fix | undefined = first; step && steps.length < MOST_STEPS; ) {
    steps.push(step);
    applyFix(trial, step);
    try {
      await check(trial);
      return steps;
    } catch (error) {
      if (error instanceof UnreachableTargetError) return null;
      if (!(error instanceof InputError)) throw error;
      [step] = await stepsFor(error, trial);
    }
  }
  return null;
}

/** Any one of these removes the cause of the refusal. */
async function stepsFor({ code, data }: InputError, draft: Draft): Promise<Fix[]> {
  if (data.shortfall !== undefined) return [await largerAmount(draft, data.shortfall)];
  return (data.remedies ?? []).flatMap((remedy) => stepOf(remedy, draft, code) ?? []);
}

function stepOf(remedy: Remedy, draft: Draft, code: string): Fix | null {
  if (remedy.kind === 'priority') return givePriority(draft, remedy.links);
  if (remedy.kind !== 'places') return changeLoop(draft, remedy);
  const { path } = buffered(draft)[remedy.link];
  const name = linkName(draft, path);
  const places = plural(remedy.size, 'place');
  const text = String(remedy.size);
  if (code === 'max-deadlocks')
    return { label: `allow ${name} ${places}`, entries: [{ path, key: 'maxBuffer', text }] };
  // A line that is yet to be built has no sizes, so its search gets a limit.
  if (!hasBuffers(draft))
    return { label: `give ${name} at least ${places}`, entries: [{ path, key: 'minBuffer', text }] };
  return { label: `give ${name} ${places}`, entries: [{ path, key: 'buffer', text }] };
}

function changeLoop(draft: Draft, { kind, loop, count }: Extract<Remedy, { loop: string }>): Fix | null {
  if (count < 1) return null;
  const index = draft.loops.findIndex(
    ({ values }, at) => loopName({ name: values.name?.trim() }, at) === loop,
  );
  const text = String(count);
  const path = ['loops', index];
  if (kind === 'return places')
    return {
      label: `give the way back of ${loop} ${plural(count, 'place')}`,
      entries: [{ path, key: 'places', text }],
    };
  const entry = index < 0 ? { path: [], key: 'pallets', text } : { path, key: 'count', text };
  return { label: `run ${count} ${loop}`, entries: [entry] };
}

/** Priority counts only if no other link into that station has it, and a part can wait for its turn. */
function givePriority(draft: Draft, indexes: number[]): Fix {
  const all = buffered(draft);
  const favoured = indexes.map((index) => all[index]);
  const rivals = all.filter(
    (one) =>
      one.link.values.priority &&
      !favoured.includes(one) &&
      favoured.some(({ link }) => link.to === one.link.to),
  );
  const empty = favoured.filter(({ link }) => Number.parseFloat(link.values.buffer) === 0);
  const entries = (links: typeof all, key: string, text: string): Entry[] =>
    links.map(({ path }) => ({ path, key, text }));
  const names = (links: typeof all): string => listed(links.map(({ path }) => linkName(draft, path)));
  const inPlaceOf = rivals.length > 0 ? ` in place of ${names(rivals)}` : '';
  return {
    label: `give ${names(favoured)} priority${inPlaceOf}${empty.length > 0 ? ', and a place' : ''}`,
    entries: [
      ...entries(favoured, 'priority', 'true'),
      ...entries(rivals, 'priority', ''),
      ...entries(empty, 'buffer', '1'),
    ],
  };
}

/** A range keeps its upper end, if that is high enough. */
async function largerAmount(draft: Draft, shortfall: number): Promise<Fix> {
  const study = await loadQuestion(draft);
  const { add, budget } = study.search;
  const [smallest] = budgetsOf(study);
  const isAdded = typeof add === 'object';
  const { from, to } = isAdded ? add : (budget ?? { from: smallest, to: smallest });
  const least = roundCost(from + shortfall);
  const figures = showAmount(to > least ? `${least}..${to}` : least);
  const asked = askedOf(draft);
  const needsUnit = plainUnit(draft, asked) === 'money' && !hasPlacePrice(draft, asked);
  const text = needsUnit ? `${figures} places` : figures;
  return {
    label: isAdded ? `add ${text}` : `make the budget ${text}`,
    entries: [{ key: isAdded ? 'add' : 'budget', text }],
  };
}

function linkName(draft: Draft, path: Path): string {
  const { id, links } = partAt<Station>(draft, path.slice(0, 2));
  return `${nameOf(draft, id)} → ${nameOf(draft, links[path[3] as number].to)}`;
}
