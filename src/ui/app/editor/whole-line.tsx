import type { VNode } from 'preact';
import { type Loop, type Path, partAt } from '../../draft/draft.js';
import { freeName } from '../../draft/names.js';
import { Field, Fold } from '../parts.js';
import { KEYS } from './fields.js';
import { stationChoices } from './links.js';
import { ShiftChoice } from './shift-choice.js';
import { StopList } from './times.js';
import { PartList, useEditing, usesAny, Values } from './values.js';

/** What belongs to no one station. */
export function WholeLine(): VNode {
  const { draft, edit, fault } = useEditing();
  const end = (path: Path, key: 'from' | 'to', label: string): VNode => (
    <Field
      label={label}
      value={String(partAt<Loop>(draft, path)[key] ?? '')}
      choices={[['', 'Choose…'], ...stationChoices(draft)]}
      problem={fault?.cell === [...path, key].join() ? fault.message : undefined}
      onChange={(id) => edit((own) => void Object.assign(partAt(own, path), { [key]: Number(id) || null }))}
    />
  );
  return (
    <>
      <Fold title="Name, products, pallets and repairers" isOpen={usesAny(draft, KEYS.line.slice(1))}>
        <Values path={[]} keys={KEYS.line} words={{ name: { label: 'Name of the line' } }} />
      </Fold>
      <Fold title="Stops of the whole line" isOpen={Boolean(draft.stops?.length)}>
        <p class="quiet">Everything pauses in these, as in a power cut. Their MTBF counts all other time.</p>
        <StopList path={[]} keys={['name', 'mtbf', 'mttr']} />
      </Fold>
      <Fold title="Operators and robots" isOpen={draft.resources.length > 0}>
        <p class="quiet">Pick a station to say whom it needs. Several stations may share one.</p>
        <PartList
          path={['resources']}
          noun="operator"
          make={({ resources }) => ({ values: { name: freeName(resources, 'operator'), count: '1' } })}
        >
          {(path) => <Values path={path} keys={KEYS.resource} />}
        </PartList>
      </Fold>
      <Fold title="Carriers that go round" isOpen={draft.loops.length > 0}>
        <PartList
          path={['loops']}
          noun="loop"
          make={({ loops }): Loop => ({
            from: null,
            to: null,
            values: { name: freeName(loops, 'carriers') },
          })}
        >
          {(path) => (
            <Values path={path} keys={KEYS.loop} words={{ transit: { hint: 'Of the way back' } }}>
              {end(path, 'from', 'A part gets one at')}
              {end(path, 'to', 'It goes back after')}
            </Values>
          )}
        </PartList>
      </Fold>
      <Fold title="Shifts" isOpen={draft.shifts.length > 0 || usesAny(draft, ['shift'])}>
        <PartList
          path={['shifts']}
          noun="shift"
          make={(own) => ({ values: { name: freeName(own.shifts, 'days') } })}
        >
          {(path) => <Values path={path} keys={KEYS.shift} />}
        </PartList>
        <ShiftChoice
          path={[]}
          legend="Shifts of the line"
          hint="For stations that have none of their own. With none, the line runs around the clock."
        />
      </Fold>
    </>
  );
}
