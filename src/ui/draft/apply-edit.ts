import { Immer } from 'immer';
import { listed } from '../../report/format.js';
import { InputError } from '../../solver/errors.js';
import { loopName } from '../../solver/model/loops.js';
import { type Draft, type Link, type Loop, nameOf, type Report, type Station } from './draft.js';
import { startOf } from './rows.js';
import { dividesByChoice, hasChoice } from './shares.js';

// Every edit passes through here. What it did to the flow is found by comparing the drafts, so no edit can keep that to itself.

/** It changes the draft in place, and throws an `InputError` where it cannot. */
export type Recipe = (draft: Draft, report: Report) => void;

const { produce } = new Immer({ autoFreeze: false });

/** The draft after an edit, and the sentences that say what else has changed. A refused edit changes nothing. */
export function applyEdit(
  before: Draft,
  recipe: Recipe,
  isTyped = false,
): { draft: Draft; remarks: string[] } {
  const remarks: string[] = [];
  try {
    const draft = produce(before, (own) => void recipe(own, (remark) => remarks.push(remark)));
    return { draft, remarks: [...(isTyped ? [] : changesOfFlow(before, draft)), ...remarks] };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { draft: before, remarks: [`Nothing was changed: ${error.message}.`] };
  }
}

function changesOfFlow(before: Draft, after: Draft): string[] {
  const ofStations = before.stations.flatMap((old) => {
    const station = after.stations.find(({ id }) => id === old.id);
    const name = nameOf(before, old.id);
    const earlier = old.links.some(hasChoice) ? ` It had sent ${routesOf(before, old)}.` : '';
    if (!station) return `${name} is removed.${earlier}`;
    if (outletsOf(station) === outletsOf(old)) return [];
    return `${name} now sends ${routesOf(after, station)}.${earlier}`;
  });
  return [...ofStations, ...changesOfLoops(before, after), ...changeOfStart(before, after)];
}

function outletsOf({ links }: Station): string {
  return JSON.stringify(links.map(({ to, values }) => [to, values.share, values.products]));
}

/** Such as "8% to mend and the rest out of the line". */
function routesOf(draft: Draft, station: Station): string {
  const where = ({ to }: Link): string => (to === null ? 'out of the line' : `to ${nameOf(draft, to)}`);
  if (!dividesByChoice(station)) return `its parts ${listed(station.links.map(where))}`;
  const which = ({ values }: Link): string => values.share?.trim() || values.products?.trim() || 'the rest';
  return listed(station.links.map((link) => `${which(link)} ${where(link)}`));
}

function changesOfLoops(before: Draft, after: Draft): string[] {
  const lostEnd = ({ from, to }: Loop): boolean =>
    [from, to].some((end) => end !== null && !after.stations.some(({ id }) => id === end));
  return before.loops.flatMap((old, index) => {
    const name = loopName(old.values, index);
    if (after.loops.length < before.loops.length)
      return after.loops.includes(old) ? [] : `The loop "${name}" is removed.`;
    if (!lostEnd(old)) return [];
    const { from, to } = after.loops[index];
    return from === null || to === null
      ? `Choose where the loop "${name}" now begins and ends.`
      : `The loop "${name}" now runs from ${nameOf(after, from)} to ${nameOf(after, to)}.`;
  });
}

function changeOfStart(before: Draft, after: Draft): string[] {
  const { pallets, mix, sequence } = after.values;
  const { id } = startOf(after.stations);
  const given = [...(pallets ? ['pallet'] : []), ...(mix || sequence ? ['product'] : [])];
  if (given.length === 0 || id === startOf(before.stations).id) return [];
  return [`Parts now get their ${listed(given)} at ${nameOf(after, id)}.`];
}
