import { type CellObject, read, type WorkBook } from '@e965/xlsx';
import { strToU8, unzipSync, zipSync } from 'fflate';
import { InputError } from '../../solver/errors.js';
import { DAY } from '../../solver/model/shifts.js';
import { megabytes, STUDY_LIMITS } from '../values/limits.js';
import { convert, parseUnit } from '../values/units.js';
import { type Cell, checkGridSize, tidy } from './grid.js';
import { readOdsLayouts } from './ods-layout.js';
import { fillMerges, type SheetLayout } from './sheet-layout.js';
import { streamSheet } from './sheet-xml.js';

// SheetJS is used because it gives a cell's number format, which alone separates 10% from 0.1, and a duration
// from a fraction. It takes a kilobyte for a short row, though, so the sheets of an xlsx file are streamed past it.

/** Days from a workbook's day 0 to 1970, in the usual date system and in that of 1904. */
const EPOCHS = { 1900: 25_569, 1904: 24_107 };
const XLSX_SHEET = /^xl\/worksheets\/[^/]+\.xml$/i;

export interface Sheet {
  name: string;
  hidden: boolean;
  /** It is read when first asked for. */
  read(): SheetContent;
}

export interface SheetContent extends SheetLayout {
  rows: Cell[][];
  /** The cells that took their value from a merged one. */
  filledIn: Set<string>;
}

/** What SheetJS keeps of an xlsx file beyond its declared type. */
interface Parts {
  Strings?: { t?: string }[];
  Styles?: { CellXf?: { numFmtId?: number }[] };
  SSF?: Record<number, string>;
}

/** xlsx and ods are zipped, and xls is not. */
export function readWorkbook(bytes: Buffer, zipped: boolean): Sheet[] {
  const { workbook, streamed } = guarded(() => open(bytes, zipped));
  const epoch = EPOCHS[workbook.Workbook?.WBProps?.date1904 ? 1904 : 1900];
  const { Strings = [], Styles, SSF } = workbook as Parts;
  const formats = (Styles?.CellXf ?? []).map(({ numFmtId = 0 }) => SSF?.[numFmtId] ?? 'General');

  function readSheet(name: string, position: number): { rows: Cell[][]; layout: SheetLayout } {
    const sheet = workbook.Sheets[name] ?? {};
    const data: (CellObject[] | undefined)[] = sheet['!data'] ?? [];
    const path = String(data[0]?.[0]?.v);
    if (streamed.has(path)) return streamSheet(bytes, path, Strings, formats, (cell) => toCell(cell, epoch));
    checkGridSize(
      data.length,
      data.reduce((cells, row) => cells + (row?.length ?? 0), 0),
    );
    const hiddenIn = (lines: { hidden?: boolean }[] = []): number[] =>
      lines.flatMap((line, i) => (line?.hidden ? [i] : []));
    const own = {
      hiddenRows: hiddenIn(sheet['!rows']),
      hiddenColumns: hiddenIn(sheet['!cols']),
      isFiltered: false,
    };
    return {
      rows: Array.from(data, (row) => Array.from(row ?? [], (cell) => toCell(cell, epoch))),
      layout: { ...((zipped && readOdsLayouts(bytes)[position]) || own), merges: sheet['!merges'] ?? [] },
    };
  }
  return workbook.SheetNames.map((name, position) => {
    let content: SheetContent | undefined;
    function readFilled(): SheetContent {
      const { rows, layout } = readSheet(name, position);
      return { ...layout, rows, filledIn: fillMerges(rows, layout.merges) };
    }
    const hidden = Boolean(workbook.Workbook?.Sheets?.[position]?.Hidden);
    return { name, hidden, read: () => (content ??= guarded(readFilled)) };
  });
}

function open(bytes: Buffer, zipped: boolean): { workbook: WorkBook; streamed: Set<string> } {
  // Stubs show the formulas that were never calculated, and styles the hidden rows of an xls file.
  const options = {
    dense: true,
    cellNF: true,
    cellText: false,
    cellHTML: false,
    sheetStubs: true,
    cellStyles: !zipped,
  };
  const sizes = new Map<string, number>();
  if (zipped) unzipSync(bytes, { filter: ({ name, originalSize }) => !sizes.set(name, originalSize) });
  const names = [...sizes.keys()];
  const unpacked = [...sizes.values()].reduce((a, b) => a + b, 0);
  if (zipped && !names.some((name) => /^(xl\/workbook\d*\.(xml|bin)|content\.xml)$/i.test(name)))
    throw new InputError('this archive is no workbook; save the table as xlsx or CSV');
  if (unpacked > STUDY_LIMITS.unpackedWorkbookBytes)
    throw new InputError(
      `the workbook unpacks to ${megabytes(unpacked)}, and the limit is ${megabytes(STUDY_LIMITS.unpackedWorkbookBytes)}; save the sheet as CSV`,
    );
  const streamed = new Set(names.filter((name) => XLSX_SHEET.test(name) && /^[\w/. -]+$/.test(name)));
  if (streamed.size === 0) return { workbook: read(bytes, options), streamed };
  // In place of each sheet, SheetJS gets one that holds only its path.
  const parts = unzipSync(bytes, { filter: ({ name }) => !streamed.has(name) });
  for (const path of streamed)
    parts[path] = strToU8(
      `<worksheet><sheetData><row r="1"><c r="A1" t="str"><v>${path}</v></c></row></sheetData></worksheet>`,
    );
  return { workbook: read(zipSync(parts, { level: 0 }), options), streamed };
}

function guarded<T>(work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (error instanceof InputError) throw error;
    const reason = String((error as Error).message ?? error);
    throw new InputError(
      /password|encrypt/i.test(reason)
        ? 'the workbook has a password; save it without one'
        : `the workbook is damaged (${reason})`,
    );
  }
}

function toCell(cell: CellObject | undefined, epoch: number): Cell {
  if (!cell) return undefined;
  if (cell.t === 'z' || cell.v === undefined) return cell.f ? `=${cell.f}` : undefined;
  if (cell.t === 'e') return '#ERROR';
  return typeof cell.v === 'number'
    ? toQuantity(cell.v, String(cell.z ?? 'General'), epoch)
    : tidy(String(cell.v));
}

function toQuantity(value: number, format: string, epoch: number): Cell {
  if (format === 'General') return value;
  const [positive] = format.split(';');
  const literal = /"[^"]*"|\\./g;
  const code = positive.replace(literal, '').replace(/\[(?![hms]+\])[^\]]*\]|[_*].|General/gi, '');
  if (code.includes('%')) return { value, kind: 'share' };
  // Fractions of a day are not exact in binary: durations are rounded to the microsecond, dates to the millisecond.
  if (/[yd]|mmm/i.test(code)) return { value: Math.round((value - epoch) * DAY * 1e3) / 1e3, kind: 'date' };
  if (/[hms]/i.test(code))
    return {
      value: Math.round(value * DAY * 1e6) / 1e6,
      kind: 'time',
      ...(!/h/i.test(code) && { hidesHours: true }),
    };
  // A format such as 0 "min" shows a unit that the cell does not hold.
  const unit = parseUnit((positive.match(literal) ?? []).join('').replace(/["\\]/g, ''));
  return unit ? { value: convert(value, unit), kind: unit.kind } : value;
}
