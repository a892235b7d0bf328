import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { columnLetters } from '../../study/files/grid.js';
import { ROW_OF } from '../../study/kinds/names.js';
import { READINGS } from '../../study/vocabulary.js';
import { type Fault, type Reading, STATE, type Upload, WHERE } from '../workbench/protocol.js';
import { EditedCell } from './cell.js';
import { type Change, type Desk, withEdit, withSheet } from './desk.js';
import { readFiles } from './files.js';
import { Button, Field, FilePicker } from './parts.js';

// The file as it came, and all that the user has said about how to read it.

const HEADER_ROWS = 12;
const UNITS: [string, string][] = [
  ['', 'None'],
  ['s', 'Seconds'],
  ['min', 'Minutes'],
  ['h', 'Hours'],
];
const KINDS: [string, string][] = [['', 'As it seems'], ...Object.entries(ROW_OF)];
const MARKS: [string, string][] = [
  ['', 'As it seems'],
  ['point', 'Point: 1.5'],
  ['comma', 'Comma: 1,5'],
];

interface SourceProps {
  desk: Desk;
  sheet: Reading['sheet'];
  sheets: string[];
  fault: Fault | null;
  change: Change;
  onFiles(files: Promise<Upload[]>): void;
}

export function Source({
  desk: { edits, files },
  sheet,
  sheets,
  fault,
  change,
  onFiles,
}: SourceProps): VNode {
  const field = (
    key: string,
    label: string,
    more: { hint?: string; choices?: [string, string][] } = {},
  ): VNode => (
    <Field
      label={label}
      value={edits.reading[key]}
      {...more}
      onChange={(text) => change(withEdit('reading', key, text))}
    />
  );
  const others = files.slice(1).map(({ name }): [string, string] => [name, name]);
  async function addFiles(added: File[]): Promise<Upload[]> {
    if (added.some(({ name }) => name === files[0].name))
      throw new Error(
        `${files[0].name} is the line itself. Use “Open another line” for a new version of it.`,
      );
    return [...new Map([...files, ...(await readFiles(added))].map((file) => [file.name, file])).values()];
  }
  return (
    <>
      {files.length > 1 && (
        <Field
          label="File of the line"
          value={files[0].name}
          choices={files.map(({ name }) => [name, name])}
          onChange={(chosen) =>
            onFiles(
              Promise.resolve(
                files.toSorted((a, b) => Number(b.name === chosen) - Number(a.name === chosen)),
              ),
            )
          }
        />
      )}
      {sheets.length > 1 && (
        <Field
          label="Sheet"
          value={edits.reading.sheet}
          choices={[['', 'The one with a line'], ...sheets.map((name): [string, string] => [name, name])]}
          onChange={(name) => change(withSheet(name))}
        />
      )}
      {sheet && <Sheet sheet={sheet} typed={edits.cells} fault={fault} change={change} />}
      {sheet && <ColumnMenu sheet={sheet} change={change} />}
      <div class="fields">
        {sheet && field('as', 'A row is', { choices: KINDS })}
        {field('timeUnit', 'Unit of plain times', { choices: UNITS })}
        {field('decimal', 'Decimal mark', { choices: MARKS })}
        {field('column', 'Column of times', { hint: 'In a log' })}
        {field('stations', 'Order of stations', { hint: 'For a log: saw, mill, wash' })}
        {field('encoding', 'Encoding', { hint: 'Such as windows-1251' })}
        {others.length > 0 && field('downtime', 'Log of down time', { choices: [['', 'None'], ...others] })}
        {others.length > 0 && field('covers', 'The log covers', { hint: 'Running time, such as 320 h' })}
        {others.length > 0 && field('downtimeSheet', 'Sheet of that log')}
      </div>
      <p class="quiet">Files: {files.map(({ name }) => name).join(', ')}</p>
      <FilePicker label="Add samples or a log of down time" onFiles={(added) => onFiles(addFiles(added))} />
    </>
  );
}

function Sheet({
  sheet,
  typed,
  fault,
  change,
}: {
  sheet: NonNullable<Reading['sheet']>;
  typed: Record<string, string>;
  fault: Fault | null;
  change: Change;
}): VNode {
  return (
    <div class="scrolls sheet">
      <table class="cells">
        <thead>
          <tr>
            <td />
            {sheet[0].cells.map((_, column) => (
              <th scope="col">{columnLetters(column)}</th>
            ))}
          </tr>
        </thead>
        <tbody>
          {sheet.map(({ row, cells }) => (
            <tr key={row}>
              <th scope="row">{row + 1}</th>
              {cells.map((text, column) => {
                const key = `${row},${column}`;
                return (
                  <EditedCell
                    label={`Cell ${columnLetters(column)}${row + 1}`}
                    text={text}
                    typed={typed[key]}
                    mayBeEmpty
                    fault={fault?.cell === key ? fault.reason : undefined}
                    onEdit={(edited) => change(withEdit('cells', key, edited))}
                  />
                );
              })}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

function ColumnMenu({ sheet, change }: { sheet: NonNullable<Reading['sheet']>; change: Change }): VNode {
  const [[header, field], setChoice] = useState(['', '']);
  // A table may also have its headers down the first column.
  const texts = [
    ...sheet.slice(0, HEADER_ROWS).flatMap(({ cells }) => cells),
    ...sheet.map(({ cells }) => cells[0]),
  ];
  const headers = [...new Set(texts.filter((text) => /^[^\d]*\p{L}/u.test(text)))];
  const fields = Object.entries(READINGS).filter(([name]) => !name.endsWith('.NAME'));
  return (
    <fieldset class="fields">
      <legend>Say what a column is</legend>
      <Field
        label="Header"
        value={header}
        choices={[['', 'Choose…'], ...headers.map((text): [string, string] => [text, text])]}
        onChange={(text) => setChoice([text, field])}
      />
      <Field
        label="Meaning"
        value={field}
        choices={[
          ['', 'Choose…'],
          ...fields.map(([name, meaning]): [string, string] => [name, `${name}: ${meaning}`]),
        ]}
        onChange={(text) => setChoice([header, text])}
      />
      <Button onClick={() => header && field && change(withEdit('map', header, field))}>Read it so</Button>
    </fieldset>
  );
}

/** The answers, but for those that can still be changed in a cell of `rows`. */
export function Answers({
  desk: { edits },
  rows,
  change,
}: {
  desk: Desk;
  rows: Reading['rows'];
  change: Change;
}): VNode | null {
  const shown = new Set([
    'pallets',
    'repairers',
    ...rows.flatMap(({ cells }) => Object.values(cells).map(({ key }) => key)),
  ]);
  const answers = [
    ...Object.entries(edits.map).map(([key, field]) => ({
      kind: 'map' as const,
      key,
      text: `“${key}” is read as ${field}`,
    })),
    ...Object.entries(edits.reading)
      .filter(([key]) => key.startsWith(WHERE) || key.startsWith(STATE))
      .map(([key, value]) => ({
        kind: 'reading' as const,
        key,
        text: key.startsWith(STATE)
          ? `“${key.slice(STATE.length)}” means ${value}`
          : `Only rows whose “${key.slice(WHERE.length)}” is ${value}`,
      })),
    ...Object.entries(edits.answers)
      .filter(([key]) => !shown.has(key))
      .map(([key, value]) => ({
        kind: 'answers' as const,
        key,
        text: `${key.replace(/^\*\.(.*)/, (_, field) => `A missing ${/^(cv|mt..)$/.test(field) ? field.toUpperCase() : field}`)} is ${value}`,
      })),
  ];
  return answers.length === 0 ? null : (
    <ul class="answers" aria-label="Your answers">
      {answers.map(({ kind, key, text }) => (
        <li>
          {text}{' '}
          <button
            type="button"
            aria-label={`Take back: ${text}`}
            onClick={() => change(withEdit(kind, key, undefined))}
          >
            Take back
          </button>
        </li>
      ))}
    </ul>
  );
}
