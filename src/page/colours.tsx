import type { VNode } from 'preact';

/** From Okabe and Ito's palette, which readers with any common colour blindness can tell apart. */
export const COLOURS = {
  blue: '#0072b2',
  orange: '#e69f00',
  pale: '#c9e2f2',
  black: '#22262b',
  grey: '#98a1ab',
  red: '#b84e00',
};

export function Legend({ entries }: { entries: [label: string, colour: string][] }): VNode {
  return (
    <ul class="legend">
      {entries.map(([label, colour]) => (
        <li>
          <i style={{ background: colour }} />
          {label}
        </li>
      ))}
    </ul>
  );
}
