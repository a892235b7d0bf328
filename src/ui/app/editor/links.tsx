import type { VNode } from 'preact';
import { type Draft, feedersOf, nameOf } from '../../draft/draft.js';
import { addLink, redirectLink, removeLink } from '../../draft/edits.js';
import { Button, Field, Fold } from '../parts.js';
import { type Choice, KEYS } from './fields.js';
import { useEditing, usesAny, Values } from './values.js';

const END = 'end';

export function stationChoices(draft: Draft): Choice[] {
  return draft.stations.map(({ id }) => [String(id), nameOf(draft, id)]);
}

export function Links({ position }: { position: number }): VNode {
  const { draft, edit } = useEditing();
  const { id, links, values } = draft.stations[position];
  const path = ['stations', position];
  const targets = [...stationChoices(draft), [END, 'Out of the line'] as Choice];
  const free = (kept?: number | null): Choice[] =>
    targets.filter(
      ([key]) => idOf(key) === kept || (idOf(key) !== id && !links.some(({ to }) => to === idOf(key))),
    );
  const rules = [
    ...(links.length > 1 ? ['split'] : []),
    ...(feedersOf(draft, id).length > 1 || values.takes ? ['takes'] : []),
  ];
  return (
    <>
      {links.map((link, outlet) => {
        const at = [...path, 'links', outlet];
        const hasChoice = (links.length > 1 && !values.split) || usesAny(link, KEYS.choice);
        return (
          <fieldset class="item">
            <legend>{link.to === null ? 'Out of the line' : `To ${nameOf(draft, link.to)}`}</legend>
            <Values
              path={at}
              keys={[...(link.to === null ? [] : KEYS.link), ...(hasChoice ? KEYS.choice : [])]}
            >
              <Field
                label="Leads to"
                value={String(link.to ?? END)}
                choices={free(link.to)}
                onChange={(key) => edit((own, report) => redirectLink(own, id, link.to, idOf(key), report))}
              />
              {links.length > 1 && (
                <Button onClick={() => edit((own, report) => removeLink(own, id, link.to, report))}>
                  Remove this link
                </Button>
              )}
            </Values>
            {link.to !== null && (
              <Fold title="Priority, lots, and limits for a search" isOpen={usesAny(link, KEYS.moreOfLink)}>
                <Values path={at} keys={KEYS.moreOfLink} />
              </Fold>
            )}
          </fieldset>
        );
      })}
      <Values path={path} keys={rules}>
        {!links.some(({ to }) => to === null) && (
          <Button onClick={() => edit((own) => addLink(own, id, null))}>Add a way out of the line</Button>
        )}
      </Values>
    </>
  );
}

function idOf(key: string): number | null {
  return key === END ? null : Number(key);
}
