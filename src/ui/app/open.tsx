import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { localTime } from '../../report/format.js';
import type { Upload } from '../workbench/protocol.js';
import { useCall } from './api.js';
import type { Desk } from './desk.js';
import { readFiles, textFile } from './files.js';
import { Button, FilePicker, Problem } from './parts.js';
import { restore, storedDesks } from './storage.js';

const ANY = {};
const SAMPLE = 'Station\tCycle time (s)\tCV\tBuffer\nsaw\t52\t0.2\t3\nmill\t55\t0.4';

interface OpenProps {
  onOpen(files: Promise<Upload[]>): void;
  onReturn(desk: Desk | null): void;
}

export function Open({ onOpen, onReturn }: OpenProps): VNode {
  const [earlier] = useState(() => {
    try {
      return storedDesks();
    } catch {
      return [];
    }
  });
  const [pasted, setPasted] = useState('');
  const { result, error } = useCall('examples', ANY);
  return (
    <div class="open">
      <section class="drop">
        <h2>Drop a spreadsheet here</h2>
        <p class="lead">
          A table of stations, a time study or a log, as xlsx, xls, ods or CSV. Or a study in YAML, with the
          files that it names. Nothing leaves this computer.
        </p>
        <FilePicker label="Choose files" onFiles={(files) => onOpen(readFiles(files))} />
      </section>
      <section>
        <h2>
          <label for="pasted">Or paste cells</label>
        </h2>
        <textarea
          id="pasted"
          rows={5}
          placeholder={SAMPLE}
          value={pasted}
          onInput={({ currentTarget }) => setPasted(currentTarget.value)}
        />
        <Button onClick={() => onOpen(textFile('pasted line', pasted))}>Read the cells</Button>
      </section>
      <section>
        <h2>Or open an example</h2>
        <Problem message={error} />
        <ul class="examples">
          {result?.examples.map(({ title, files }) => (
            <li>
              <Button onClick={() => onOpen(Promise.resolve(files))}>{title}</Button>
            </li>
          ))}
        </ul>
      </section>
      {earlier.length > 0 && (
        <section>
          <h2>Or go back to</h2>
          <ul class="examples">
            {earlier.map((stored) => (
              <li>
                <Button onClick={() => restore(stored).then(onReturn)}>
                  {stored.name}, {localTime(new Date(stored.savedAt).toISOString())}
                </Button>
              </li>
            ))}
          </ul>
        </section>
      )}
    </div>
  );
}
