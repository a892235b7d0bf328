import { type CellObject, utils } from '@e965/xlsx';
import { Unzip, UnzipInflate } from 'fflate';
import { SaxesParser } from 'saxes';
import { type Cell, checkGridSize } from './grid.js';
import { newSheetLayout, type SheetLayout } from './sheet-layout.js';

/** XML packs up to a thousandfold, so this keeps what is unpacked at a time small. */
const PACKED_BYTES = 16_384;
const MOST_COLUMNS = 16_384;

/** Reads one sheet of an xlsx file without ever holding its XML. */
export function streamSheet(
  archive: Buffer,
  path: string,
  strings: { t?: string }[],
  formats: string[],
  toCell: (cell: CellObject) => Cell,
): { rows: Cell[][]; layout: SheetLayout } {
  const rows: Cell[][] = [];
  const layout = newSheetLayout();
  let row: Cell[] = [];
  let cell = { column: -1, type: '', style: 0, text: undefined as string | undefined, formula: '' };
  let inside = '';
  let phonetic = false;
  let cells = 0;

  function endCell(): void {
    const { column, type, style, text, formula } = cell;
    if (text === undefined && formula === '') return;
    // A formula's result may be an empty text.
    if (text === undefined && type === 'str') return;
    const value = text === undefined ? undefined : storedValue(text, type, strings);
    cells += column + 1 - row.length;
    checkGridSize(rows.length, cells);
    row[column] = toCell({ t: type === 'e' ? 'e' : 'n', v: value, f: formula, z: formats[style] });
  }

  const parser = new SaxesParser<{ xmlns: false; position: false }>({ xmlns: false, position: false });
  parser.on('opentag', ({ name, attributes: { r, t = 'n', s, hidden, ref, min, max } }) => {
    inside = withoutPrefix(name);
    const isHidden = hidden === '1' || hidden === 'true';
    if (inside === 'c')
      cell = {
        column: r ? utils.decode_cell(r).c : cell.column + 1,
        type: t,
        style: Number(s ?? 0),
        text: undefined,
        formula: '',
      };
    // A formula that cells share is written out in the first of them only.
    else if (inside === 'f' && t === 'shared' && !ref) cell.formula = '…';
    else if (inside === 'rPh') phonetic = true;
    else if (inside === 'mergeCell') layout.merges.push(utils.decode_range(ref));
    else if (inside === 'filterColumn') layout.isFiltered = true;
    else if (inside === 'col' && isHidden)
      for (let column = Number(min); column <= Math.min(Number(max), MOST_COLUMNS); column++)
        layout.hiddenColumns.push(column - 1);
    else if (inside === 'row') {
      checkGridSize(Number(r ?? 0), 0);
      while (rows.length + 1 < Number(r)) rows.push([]);
      if (isHidden) layout.hiddenRows.push(rows.length);
      cell.column = -1;
    }
  });
  const onText = (text: string): void => {
    if (inside === 'f') cell.formula += text;
    else if (inside === 'v' || (inside === 't' && !phonetic)) cell.text = (cell.text ?? '') + text;
  };
  parser.on('text', onText);
  parser.on('cdata', onText);
  parser.on('closetag', ({ name }) => {
    const tag = withoutPrefix(name);
    inside = '';
    if (tag === 'c') endCell();
    else if (tag === 'rPh') phonetic = false;
    else if (tag === 'row') {
      // A copy has none of the spare room that growing left.
      rows.push(row.slice());
      row = [];
    }
  });

  const decoder = new TextDecoder();
  const unzip = new Unzip((file) => {
    if (file.name !== path) return;
    file.ondata = (error, chunk, final) => {
      if (error) throw error;
      parser.write(decoder.decode(chunk, { stream: !final }));
    };
    file.start();
  });
  unzip.register(UnzipInflate);
  for (let at = 0; at < archive.length; at += PACKED_BYTES)
    unzip.push(archive.subarray(at, at + PACKED_BYTES), at + PACKED_BYTES >= archive.length);
  parser.close();
  return { rows, layout };
}

function storedValue(text: string, type: string, strings: { t?: string }[]): CellObject['v'] {
  if (type === 's') return strings[Number(text)]?.t ?? '';
  if (type === 'n') return Number(text);
  return type === 'b' ? text === '1' : text;
}

function withoutPrefix(name: string): string {
  return name.slice(name.indexOf(':') + 1);
}
