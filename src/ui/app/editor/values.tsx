import { type ComponentChildren, createContext, type VNode } from 'preact';
import { useContext } from 'preact/hooks';
import {
  type Draft,
  type Part,
  type Path,
  partAt,
  pathIn,
  type Report,
  type Station,
} from '../../draft/draft.js';
import { removePart, rename } from '../../draft/names.js';
import { restoreValue, setValue } from '../../draft/values.js';
import type { Fault } from '../../engine/source.js';
import { Button, Field } from '../parts.js';
import type { TextProps } from '../text-input.js';
import type { Edit } from '../workspace.js';
import { type Described, FIELDS } from './fields.js';

// Fields that are bound to the values of a draft.

export interface Editing {
  draft: Draft;
  edit: Edit;
  fault: Fault | null;
}

export const EditingContext = createContext(null as unknown as Editing);

export function useEditing(): Editing {
  return useContext(EditingContext);
}

/** A name is taken when it is complete, since other values refer to it. */
export function bind(
  { draft, edit, fault }: Editing,
  path: Path,
  key: string,
): TextProps & { problem?: string } {
  const cell = [...path, key].join();
  const { values = {}, guessed } = partAt<Station | undefined>(draft, path) ?? {};
  const isMenu = Boolean(FIELDS[key]?.choices);
  // The row may have moved since the field was drawn or entered.
  const editPart = (recipe: (part: Part, own: Draft, report: Report) => void): void =>
    edit(
      (own, report) => {
        const current = pathIn(own, draft, path);
        if (current) recipe(madeAt(own, current), own, report);
      },
      isMenu ? undefined : cell,
    );
  const shown = {
    value: values[key] ?? '',
    problem: fault?.cell === cell ? (fault.reason ?? fault.message) : undefined,
  };
  if (key === 'name')
    return {
      ...shown,
      isLate: true,
      onChange: (text) => editPart((part, own, report) => rename(own, part, text, report)),
    };
  return {
    ...shown,
    restore: () => editPart((part) => restoreValue(part, key, { values, guessed })),
    onChange: (text) => editPart((part) => setValue(part, key, text)),
  };
}

/** A part that is seldom used comes into being with its first value. */
function madeAt(draft: Draft, path: Path): Part {
  if (!partAt(draft, path))
    Object.assign(partAt(draft, path.slice(0, -1)), { [path[path.length - 1]]: { values: {} } });
  return partAt(draft, path);
}

interface ValuesProps {
  path: Path;
  keys: string[];
  /** Other words than the usual ones, by key. */
  words?: Record<string, Partial<Described>>;
  children?: ComponentChildren;
}

export function Values({ path, keys, words = {}, children }: ValuesProps): VNode {
  const editing = useEditing();
  return (
    <div class="fields">
      {keys.map((key) => (
        <Field key={key} {...FIELDS[key]} {...words[key]} {...bind(editing, path, key)} />
      ))}
      {children}
    </div>
  );
}

/** Whether a fold with these keys has something to show. */
export function usesAny(part: Part | undefined, keys: string[]): boolean {
  return keys.some((key) => part?.values[key]);
}

interface ListProps {
  path: Path;
  noun: string;
  make(draft: Draft): Part;
  children(path: Path): ComponentChildren;
}

export function PartList({ path, noun, make, children }: ListProps): VNode {
  const { draft, edit } = useEditing();
  const parts = partAt<Part[] | undefined>(draft, path) ?? [];
  function add(own: Draft): void {
    const owner = partAt<Record<string, Part[]>>(own, path.slice(0, -1));
    owner[path[path.length - 1]] = [...(owner[path[path.length - 1]] ?? []), make(own)];
  }
  function remove(index: number): void {
    (document.activeElement?.closest('.parts')?.lastElementChild as HTMLElement | null)?.focus();
    edit((own, report) => removePart(own, partAt(own, path), index, report));
  }
  return (
    <div class="parts">
      {parts.map((_, index) => (
        <fieldset class="item">
          <legend>{`${noun[0].toUpperCase()}${noun.slice(1)} ${index + 1}`}</legend>
          {children([...path, index])}
          <Button onClick={() => remove(index)}>{`Remove ${noun} ${index + 1}`}</Button>
        </fieldset>
      ))}
      <Button onClick={() => edit(add)}>{`Add ${/^[aeiou]/.test(noun) ? 'an' : 'a'} ${noun}`}</Button>
    </div>
  );
}
