import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { someOf } from '../../importer/values/lists.js';
import type { Question } from '../../importer/values/questions.js';
import { rangeOf } from '../draft/guesses.js';
import { UNKNOWN } from '../engine/source.js';
import { SPREADS } from './editor/fields.js';
import { Button, Field, Fold } from './parts.js';

// A value that some stations lack, asked for in an engineer's words.

/** One text for all the stations that lack it, or texts by their positions. */
export type Fill = (question: Question, texts: string | Map<number, string>) => void;

const WORDS: Record<string, { ask: string; label: string; hint: string }> = {
  mean: { ask: 'How long does a part take at', label: 'Time', hint: 'Such as 45 s' },
  cv: {
    ask: 'How much does the time vary from part to part at',
    label: 'CV',
    hint: 'Standard deviation ÷ mean',
  },
  mttr: { ask: 'How long does a stop usually last at', label: 'MTTR', hint: 'Such as 10 min' },
  mtbf: { ask: 'How long is the work between two stops at', label: 'MTBF', hint: 'Such as 2 h' },
  distribution: {
    ask: 'Is the time uniform or triangular at',
    label: 'Distribution',
    hint: 'uniform or triangular',
  },
};

export function isOfStations({ data }: Question): boolean {
  return data?.lacking !== undefined;
}

/** With `hasTable`, single stations are filled in there. */
export function MissingValue({
  question,
  onFill,
  hasTable,
}: {
  question: Question;
  onFill: Fill;
  hasTable?: boolean;
}): VNode {
  const { field = '', lacking = [], isEverywhere } = question.data ?? {};
  const [all, setAll] = useState('');
  const [each, setEach] = useState(new Map<number, string>());
  const { ask, label, hint } = WORDS[field];
  const range = rangeOf(question);
  const suggestions = field === 'cv' ? SPREADS : undefined;
  const submit =
    (texts: Parameters<Fill>[1]) =>
    (event: Event): void => {
      event.preventDefault();
      const filled =
        typeof texts === 'string' ? texts.trim() : new Map([...texts].filter(([, text]) => text.trim()));
      if (filled) onFill(question, filled);
    };
  return (
    <div class="question">
      <p>
        <b>{`${ask} ${isEverywhere && lacking.length > 1 ? 'the stations' : someOf(lacking.map(({ name }) => name))}?`}</b>
        {field === 'mttr' && ' Many short stops need less buffer than a few long ones.'}
      </p>
      <div class="buttons">
        {suggestions?.map(([value, words]) => (
          <Button onClick={() => onFill(question, value)}>{`${words} (CV ${value})`}</Button>
        ))}
        {range && <Button onClick={() => onFill(question, UNKNOWN)}>I don't know</Button>}
      </div>
      {range && (
        <p class="quiet">{`If you don't know, ${range[1]} stands in, and values from ${range[0]} to ${range[2]} are tried to see whether it is worth measuring.`}</p>
      )}
      {(field !== 'mean' || lacking.length === 1) && (
        <form class="fields" onSubmit={submit(all)}>
          <Field
            label={`The ${label}${lacking.length > 1 ? ' of them all' : ''}`}
            hint={hint}
            value={all}
            onChange={setAll}
          />
          <button type="submit" class="main">
            Use this
          </button>
        </form>
      )}
      {lacking.length > 1 && !hasTable && (
        <Fold title="Station by station" isOpen={field === 'mean'}>
          <form class="fields" onSubmit={submit(each)}>
            {lacking.map(({ position, name }) => (
              <Field
                key={position}
                label={`${label} of ${name}`}
                value={each.get(position)}
                suggestions={suggestions}
                onChange={(text) => setEach(new Map(each).set(position, text))}
              />
            ))}
            <button type="submit">Use these</button>
          </form>
        </Fold>
      )}
    </div>
  );
}
