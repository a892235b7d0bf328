import type { VNode } from 'preact';
import { useId, useLayoutEffect, useRef, useState } from 'preact/hooks';

export interface TextProps {
  value?: string;
  placeholder?: string;
  /** Values to offer, with their labels. */
  suggestions?: [string, string][];
  /** It is taken only once the field is left, or at Enter. */
  isLate?: boolean;
  isLong?: boolean;
  onChange(text: string): void;
  /** Brings back the value as it is now, with whatever typing here would displace. */
  restore?(): void;
}

const MANY_DIGITS = /^\d*\.\d{7,}(?=\D*$)/;

let isFocusGivenBack = false;

/** For a field that has lost the focus without being left. Esc then still brings back what it held before. */
export function giveFocusBack(field: HTMLElement): void {
  isFocusGivenBack = true;
  field.focus();
  isFocusGivenBack = false;
}

/** Esc brings back what it held when it was entered. */
export function TextInput({
  value = '',
  placeholder,
  suggestions,
  isLate,
  isLong,
  onChange,
  restore,
  attributes,
}: TextProps & { attributes: object }): VNode {
  const list = useId();
  const [unsent, setUnsent] = useState<string>();
  const [hasFocus, setFocus] = useState(false);
  const entered = useRef({ value, restore });
  const goBack = (): void => (entered.current.restore ?? onChange)(entered.current.value);
  const Tag = (isLong ? 'textarea' : 'input') as 'input';
  function send(): void {
    if (unsent !== undefined && unsent !== value) onChange(unsent);
    setUnsent(undefined);
  }
  // A reload leaves no field, so what was typed is sent as the page goes.
  useLayoutEffect(() => {
    if (unsent === undefined) return;
    window.addEventListener('pagehide', send);
    return () => window.removeEventListener('pagehide', send);
  });
  function onKeyDown({ key }: KeyboardEvent): void {
    if (key === 'Enter') send();
    if (key !== 'Escape') return;
    setUnsent(undefined);
    if (value !== entered.current.value) goBack();
  }
  return (
    <>
      <Tag
        {...attributes}
        autocomplete="off"
        placeholder={placeholder}
        list={suggestions && list}
        data-unsent={unsent === undefined ? undefined : ''}
        // A value that was worked out may have more digits than anyone wants to see.
        value={
          unsent ??
          (hasFocus && value !== entered.current.value
            ? value
            : value.replace(MANY_DIGITS, (digits) => String(Number(Number(digits).toPrecision(5)))))
        }
        onFocus={() => {
          if (!isFocusGivenBack) entered.current = { value, restore };
          setFocus(true);
        }}
        onBlur={() => {
          setFocus(false);
          send();
        }}
        onInput={({ currentTarget: { value: text } }) => {
          if (isLate) setUnsent(text);
          else if (text === '' && entered.current.value === '') goBack();
          else onChange(text);
        }}
        onKeyDown={onKeyDown}
      />
      {suggestions && (
        <datalist id={list}>
          {suggestions.map(([one, label]) => (
            <option value={one}>{label}</option>
          ))}
        </datalist>
      )}
    </>
  );
}
