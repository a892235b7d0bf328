import type { ComponentChildren, VNode } from 'preact';
import type { Distinct } from '../../../importer/inspection.js';
import { matches, meaningIn } from '../../../importer/mapping/wildcards.js';
import type { Question } from '../../../importer/values/questions.js';
import { stationKey } from '../../../importer/values/station-key.js';
import { count } from '../../../report/format.js';
import { Fold } from '../parts.js';
import { TextInput } from '../text-input.js';
import { type TableProps, withEntry } from './edits.js';
import { type Choices, EVENTS, STATES } from './meanings.js';
import { Menu } from './menu.js';
import { valuesOf } from './prompts.js';

// The different states, events and names of a table, each with what it means.

const IGNORE = 'ignore';

interface ValueTablesProps extends TableProps {
  /** Those of the line's stations. */
  names: string[];
  questions: Question[];
}

export function ValueTables({ table, update, names, questions }: ValueTablesProps): VNode | null {
  const { inspection, settings } = table;
  if (!inspection) return null;
  const { mapping = {}, role } = settings;
  const meanings =
    (record: 'state' | 'event', choices: Choices) =>
    (one: Distinct<string>): VNode => (
      <Menu
        label={`Meaning of ${one.value}`}
        value={meaningIn<string>(mapping[record], one.value) ?? one.meaning ?? ''}
        choices={choices}
        onChange={(text) => update(withEntry(table, record, one.value, text))}
      />
    );
  const asked = questions.flatMap(valuesOf).map(({ key }) => key);
  /** A long log is inspected by its first rows, and may have further values in the others. */
  function complete(record: 'state' | 'event', seen: Distinct<string>[]): Distinct<string>[] {
    const open = questions.flatMap(valuesOf).flatMap(({ flag, key }) => (flag === record ? key : []));
    const further = [...new Set([...Object.keys(mapping[record] ?? {}), ...open])].filter(
      (key) => !seen.some(({ value }) => matches(key, value)),
    );
    return [...seen, ...further.map((value) => ({ value, rows: 0, meaning: null }))];
  }
  const isOwnList = role === 'line' && inspection.mapping.as === 'stations' && !mapping.rename;
  const ofNames = (
    <Values heading="Name" meaning="Station" values={inspection.names}>
      {({ value }) =>
        role === 'line' ? (
          <OwnName {...{ table, update, value }} />
        ) : (
          <StationMenu
            {...{ table, update, value, names }}
            isAsked={role === 'samples' || asked.includes(value)}
          />
        )
      }
    </Values>
  );
  return (
    <>
      <div class="value-tables">
        {(role === 'line' || role === 'downtime') && (
          <Values heading="State" meaning="It means" values={complete('state', inspection.states)}>
            {meanings('state', Object.entries(STATES))}
          </Values>
        )}
        <Values heading="Event" meaning="It means" values={complete('event', inspection.events)}>
          {meanings('event', Object.entries(EVENTS))}
        </Values>
        {role !== 'line' && ofNames}
      </div>
      {role === 'line' && inspection.names.length > 0 && (
        <Fold title="Rename, join or leave out stations" isOpen={!isOwnList}>
          {ofNames}
        </Fold>
      )}
    </>
  );
}

interface ValuesProps {
  heading: string;
  meaning: string;
  values: Distinct<string>[];
  children(value: Distinct<string>): ComponentChildren;
}

function Values({ heading, meaning, values, children }: ValuesProps): VNode | null {
  if (values.length === 0) return null;
  return (
    <div class="scrolls values">
      <table aria-label={`${heading}s`}>
        <thead>
          <tr>
            <th scope="col">{heading}</th>
            <th scope="col">Rows</th>
            <th scope="col">{meaning}</th>
          </tr>
        </thead>
        <tbody>
          {values.map((one) => (
            <tr key={one.value}>
              <th scope="row">{one.value}</th>
              <td>{one.rows > 0 && count(one.rows)}</td>
              <td>{children(one)}</td>
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

/** In the line's own table any name may be given, and two rows of one name are one station. */
function OwnName({ table, update, value }: TableProps & { value: string }): VNode {
  const station = String(meaningIn(table.settings.mapping?.rename, value) ?? value);
  const rename = (text: string): void => {
    const isPlain =
      text === value && !Object.keys(table.settings.mapping?.rename ?? {}).some((key) => key.includes('*'));
    update(withEntry(table, 'rename', value, isPlain ? undefined : text));
  };
  return (
    <div class="own-name">
      <TextInput
        value={station === IGNORE ? '' : station}
        isLate
        onChange={(text) => rename(text.trim() || value)}
        attributes={{ 'aria-label': `Station of ${value}`, disabled: station === IGNORE }}
      />
      <label class="check">
        <input
          type="checkbox"
          aria-label={`Leave out ${value}`}
          checked={station === IGNORE}
          onChange={({ currentTarget }) => rename(currentTarget.checked ? IGNORE : value)}
        />{' '}
        Leave out
      </label>
    </div>
  );
}

function StationMenu({
  table,
  update,
  value,
  names,
  isAsked,
}: TableProps & { value: string; names: string[]; isAsked: boolean }): VNode {
  const given = String(meaningIn(table.settings.mapping?.rename, value) ?? value);
  const station = given === IGNORE ? IGNORE : names.find((name) => stationKey(name) === stationKey(given));
  const choices: Choices = [
    ...names.map((name): Choices[number] => [name, name]),
    [IGNORE, 'Not part of the line'],
  ];
  // The reader also knows a station by the names of its machines, and says which names it has left out.
  if (!station && !isAsked) choices.unshift([value, 'As its name says']);
  return (
    <Menu
      label={`Station of ${value}`}
      value={station ?? (isAsked ? '' : value)}
      choices={choices}
      onChange={(name) => update(withEntry(table, 'rename', value, name))}
    />
  );
}
