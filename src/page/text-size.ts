import type { Size } from './arrange/geometry.js';

// A report is laid out with no browser at hand, so the room for a text is estimated, for a wide font such as Verdana.

/** As the style sheet sets them, in pixels. Bold letters are about a tenth wider. */
export const FONTS = { name: 12.5, note: 0.9 * 11.5 };
export const LINE_HEIGHT = 15;

/** Widths of bold letters as shares of the font's size. The first that matches counts. */
const LETTERS: [RegExp, number][] = [
  [/\p{Mark}/u, 0],
  [/[ijlI.,:;'|/\s]/, 0.4],
  [/[frt()-]/, 0.5],
  [/[mwMW]/, 1.1],
  [/[a-z\d_]/, 0.72],
  [/[A-Z]/, 0.85],
  [/\p{Emoji_Presentation}|[ЖШЩЮжшщю]/u, 1.35],
];
const OTHER_LETTER = 1.05;

export interface Text {
  text: string;
  font: number;
}

export function widthOf({ text, font }: Text): number {
  let width = 0;
  for (const letter of text.normalize('NFD'))
    width += LETTERS.find(([pattern]) => pattern.test(letter))?.[1] ?? OTHER_LETTER;
  return font * width;
}

/** The room for texts under each other. It widens from `least` to `most` to keep words whole and lines few. */
export function sizeOf(texts: Text[], least: number, most: number): Size {
  const needs = texts.flatMap((one) => [...wordsOf(one).map(widthOf), widthOf(one) / 3]);
  const width = Math.ceil(Math.min(most, Math.max(least, ...needs)));
  return { width, height: LINE_HEIGHT * texts.reduce((lines, one) => lines + linesOf(one, width), 0) };
}

function wordsOf({ text, font }: Text): Text[] {
  return text.split(/[ \t\r\n]+/).map((word) => ({ text: word, font }));
}

/** A word that is longer than a line starts a new one, and is broken wherever that is full. */
function linesOf(whole: Text, width: number): number {
  const { font } = whole;
  let lines = 1;
  let used = 0;
  function add(length: number): void {
    const isFull = used > 0 && used + length > width;
    lines += Number(isFull);
    used = isFull ? length : used + length;
  }
  for (const word of wordsOf(whole)) {
    if (widthOf(word) <= width) add(widthOf(word));
    else {
      if (used > 0) used = width;
      for (const text of word.text) add(widthOf({ text, font }));
    }
    used += widthOf({ text: ' ', font });
  }
  return lines;
}
