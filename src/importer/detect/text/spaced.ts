import { tidy } from '../../grid/grid.js';
import { isValue } from '../../values/quantity.js';
import { isTimestamp } from '../../values/timestamp.js';
import { parseUnit } from '../../values/units.js';
import { parseLabel } from '../labels.js';

// Tables whose columns are set apart by spaces. Nothing marks an empty cell, or the end of one with two words.

interface Token {
  text: string;
  from: number;
  to: number;
}

const WORD = /"[^"]*"|[^ \t]+/g;
const PHRASE = /"[^"]*"|[^ \t]+(?: [^ \t]+)*/g;
const LONGEST_LABEL = 5;

/** With `wide`, a single space stays inside its cell. */
export function splitOnSpaces(lines: readonly string[], wide: boolean): string[][] {
  const plain = lines.map((line) => wordsIn(uncommentHeader(line), wide));
  const joined = plain.map((words) => (wide ? words : joinPhrases(words)));
  // Where each line has a word for each column, and its numbers in the same ones, the s of "2 s" is a cell and no unit.
  const width = joined.reduce((most, { length }) => Math.max(most, length), 0);
  const filled = plain.filter(({ length }) => length > 0);
  const shapeOf = (words: Token[]): string => words.map(({ text }) => /\d/.test(text)).join();
  const isFull = filled.every(({ length }) => length === width);
  const rows = isFull && new Set(filled.slice(1).map(shapeOf)).size === 1 ? plain : joined;
  let fullest: Token[] = [];
  return lines.map((line, row) => {
    const tokens = rows[row];
    const isHeader =
      !/(^|\s)[\d.,]+(\s|$)/.test(line) && tokens.filter(({ text }) => parseLabel(text).field).length > 1;
    if (isHeader || tokens.length > fullest.length) fullest = tokens;
    return (tokens.length < fullest.length && alignUnder(fullest, tokens)) || tokens.map(({ text }) => text);
  });
}

/** numpy and gnuplot put a # before the header. */
function uncommentHeader(line: string): string {
  return /^#\D*$/.test(line) && parseLabel(/\w+/.exec(line)?.[0]).field ? ` ${line.slice(1)}` : line;
}

function wordsIn(line: string, wide: boolean): Token[] {
  return Array.from(line.matchAll(wide ? PHRASE : WORD), ({ 0: text, index }) => ({
    text: tidy(text.replace(/^"(.*)"$/, '$1')),
    from: index,
    to: index + text.length,
  }));
}

function joinPhrases(words: Token[]): Token[] {
  if (!words.some(({ text }) => /[a-z%:]/i.test(text))) return words;
  const tokens: Token[] = [];
  for (let first = 0, length = 1; first < words.length; first += length) {
    length = phraseLength(words.slice(first, first + LONGEST_LABEL).map(({ text }) => text));
    const phrase = words.slice(first, first + length);
    tokens.push({
      text: phrase.map(({ text }) => text).join(' '),
      from: phrase[0].from,
      to: phrase[length - 1].to,
    });
  }
  return tokens;
}

/** How many of these words make one cell: "2 min", a date and its time, or "cycle time (s)". */
function phraseLength(words: string[]): number {
  const joined = (length: number): string => words.slice(0, length).join(' ');
  if (words.length === 1) return 1;
  if (isValue(words[0])) return parseUnit(words[1]) ? 2 : 1;
  if (/^\d/.test(words[0])) return isTimestamp(joined(2)) ? 2 : 1;
  const isLabel = (text: string): boolean => parseLabel(text).field !== null;
  for (let length = /^\d/.test(words[1]) ? 1 : words.length; length > 1; length--) {
    // "mean duration" and "time sd" could as well be two columns each, so a word that is a label stays alone.
    const separate =
      words.slice(0, length).every(isLabel) &&
      !/^(time|dev|deviation|rate)$/i.test(words[length - 1]) &&
      !/^(station|machine) name$/i.test(joined(length));
    // So could "station" and "cycle time".
    if (parseLabel(joined(length)).qualified && [words[0], words[length - 1]].every(isLabel)) continue;
    if (!separate && isLabel(joined(length)) && /[\p{L}%)\]]$/u.test(words[length - 1])) return length;
  }
  return 1;
}

/** Places a short row's cells under those of a full row, if each stands under exactly one. */
function alignUnder(full: Token[], tokens: Token[]): string[] | null {
  if (full.length > 2000) return null;
  const cells = full.map(() => '');
  for (const { text, from, to } of tokens) {
    const above = full.filter((token) => token.from < to && from < token.to);
    const column = full.indexOf(above[0]);
    if (above.length !== 1 || cells[column] !== '') return null;
    cells[column] = text;
  }
  // Cells one space apart line up by chance only.
  return tokens.some(({ from }, i) => from - (tokens[i - 1]?.to ?? 0) > 1) ? cells : null;
}
