import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Edits, Fault, Reading } from '../workbench/protocol.js';
import { EditedCell } from './cell.js';
import { type Change, withEdit } from './desk.js';
import { Field } from './parts.js';

const COLUMNS: [field: string, heading: string, meaning: string][] = [
  ['machines', 'Machines', 'Side by side, each on its own part'],
  ['mean', 'Time', "One machine's mean time for a part"],
  ['cv', 'CV', 'Standard deviation over the mean: 0 is a constant time'],
  ['mtbf', 'MTBF', 'Mean working time between failures'],
  ['mttr', 'MTTR', 'Mean time to repair'],
  ['scrap', 'Scrap', 'The share of parts that are thrown away'],
  ['rework', 'Rework', 'The share of passes that are repeated'],
  ['batch', 'Batch', 'Parts that a machine takes at once'],
  ['setup', 'Set-up', 'The time to change between products'],
  ['transit', 'Transit', 'The time on the way to the next station'],
  ['buffer', 'Buffer after', 'Waiting places after the station'],
];
const RARE = ['rework', 'batch', 'setup', 'transit'];
const WITH_UNITS = ['mean', 'mtbf', 'mttr', 'setup', 'transit'];

interface StationsProps {
  reading: Reading;
  edits: Edits;
  fault: Fault | null;
  change: Change;
}

export function Stations({
  reading: { rows, shared, isChecked },
  edits,
  fault,
  change,
}: StationsProps): VNode {
  const [showsAll, setShowsAll] = useState(false);
  const isUsed = (field: string): boolean =>
    rows.some(({ cells: { [field]: cell } }) => cell && (cell.text || cell.key in edits.set));
  // Until the line is understood, what is typed helps to read it. It is an answer until its cell is left.
  const [answering, setAnswering] = useState<string>();
  const kindOf = (key: string): 'set' | 'answers' =>
    key in edits.set || (isChecked && key !== answering) ? 'set' : 'answers';
  function edit(kind: keyof Edits, key: string, text: string | undefined): void {
    if (kind === 'answers') setAnswering(key);
    change(withEdit(kind, key, text));
  }
  const columns = COLUMNS.filter(([field]) => showsAll || !RARE.includes(field) || isUsed(field));
  return (
    <section>
      <h2>Stations</h2>
      <p class="lead">Type over any value. Changed cells are marked ✎, and Esc takes a change back.</p>
      <div class="scrolls stations">
        <table class="cells" onFocusOut={() => setAnswering(undefined)}>
          <thead>
            <tr>
              <th scope="col">Station</th>
              {columns.map(([field, heading, meaning]) => (
                <th scope="col" title={meaning} class={WITH_UNITS.includes(field) ? 'with-unit' : undefined}>
                  {heading}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {rows.map(({ name, isPart, cells }) => (
              <tr>
                <th scope="row" class={isPart ? 'detail' : undefined}>
                  {name}
                </th>
                {columns.map(([field, heading]) => {
                  const cell = cells[field];
                  if (!cell || cell.isFixed)
                    return (
                      <td key={field} class="fixed">
                        {cell?.text}
                      </td>
                    );
                  const kind = field === 'buffer' ? 'buffers' : kindOf(cell.key);
                  return (
                    <EditedCell
                      key={field}
                      label={field === 'buffer' ? `Buffer after ${name}` : `${heading} of ${name}`}
                      text={cell.text}
                      typed={edits[kind][cell.key]}
                      isMissing={cell.isMissing}
                      fault={fault?.key === cell.key ? fault.message : undefined}
                      onEdit={(text) => edit(kind, cell.key, text)}
                    />
                  );
                })}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      <div class="fields">
        {(['pallets', 'repairers'] as const).map((key) => (
          <Field
            label={key === 'pallets' ? 'Pallets' : 'Repairers'}
            hint={shared[key] ? 'Type none for no limit' : 'Empty: no limit'}
            value={edits.set[key] ?? shared[key]}
            onChange={(text) => change(withEdit('set', key, text))}
            onBlur={() => edits.set[key]?.trim() === '' && change(withEdit('set', key, undefined))}
          />
        ))}
        <label class="check">
          <input type="checkbox" checked={showsAll} onChange={() => setShowsAll(!showsAll)} /> Show rework,
          batch, set-up and transit
        </label>
      </div>
    </section>
  );
}
