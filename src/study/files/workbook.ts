import { type CellObject, read, type WorkBook } from '@e965/xlsx';
import { unzipSync } from 'fflate';
import { InputError } from '../../solver/errors.js';
import { megabytes, STUDY_LIMITS } from '../limits.js';
import type { Quantity } from '../values/quantity.js';
import { convert, DAY, parseUnit } from '../values/units.js';
import { type Cell, checkGridSize, tidy } from './grid.js';

// SheetJS is used because it tells a cell's number format, which alone separates 10% from 0.1, and a duration
// from a fraction.

/** Days from a workbook's day 0 to 1970, in the usual date system and in that of 1904. */
const EPOCHS = { 1900: 25_569, 1904: 24_107 };

export interface Sheet {
  name: string;
  hidden: boolean;
  rows: Cell[][];
}

export function readWorkbook(bytes: Buffer): Sheet[] {
  const workbook = open(bytes);
  const epoch = EPOCHS[workbook.Workbook?.WBProps?.date1904 ? 1904 : 1900];
  return workbook.SheetNames.map((name, position) => {
    const data: (CellObject[] | undefined)[] = workbook.Sheets[name]?.['!data'] ?? [];
    checkGridSize(data.length, 0);
    checkGridSize(
      0,
      data.reduce((cells, row) => cells + (row?.length ?? 0), 0),
    );
    const rows = Array.from(data, (row) => Array.from(row ?? [], (cell) => toCell(cell, epoch)));
    return { name, hidden: Boolean(workbook.Workbook?.Sheets?.[position]?.Hidden), rows };
  });
}

function open(bytes: Buffer): WorkBook {
  try {
    let [unpacked, isWorkbook] = [0, false];
    unzipSync(bytes, {
      filter: ({ name, originalSize }) => {
        unpacked += originalSize;
        isWorkbook ||= /^xl\/workbook\d*\.xml$/i.test(name);
        return false;
      },
    });
    const limit = STUDY_LIMITS.unpackedWorkbookBytes;
    if (!isWorkbook)
      throw new InputError('this archive is not an xlsx workbook; save the table as xlsx or CSV');
    if (unpacked > limit)
      throw new InputError(
        `the workbook unpacks to ${megabytes(unpacked)}, and the limit is ${megabytes(limit)}; save the sheet as CSV`,
      );
    // Stubs show the formulas that were never calculated.
    return read(bytes, { dense: true, cellNF: true, cellText: false, cellHTML: false, sheetStubs: true });
  } catch (error) {
    throw error instanceof InputError
      ? error
      : new InputError(`the workbook is damaged (${(error as Error).message ?? error})`);
  }
}

function toCell(cell: CellObject | undefined, epoch: number): Cell {
  if (!cell) return undefined;
  if (cell.t === 'e') return '#ERROR';
  if (cell.t === 'z' || cell.v === undefined) return cell.f ? `=${cell.f}` : undefined;
  return typeof cell.v === 'number'
    ? toQuantity(cell.v, String(cell.z ?? 'General'), epoch)
    : tidy(String(cell.v));
}

function toQuantity(value: number, format: string, epoch: number): Quantity {
  if (format === 'General') return { value, kind: 'bare' };
  const [positive] = format.split(';');
  const literal = /"[^"]*"|\\./g;
  const code = positive.replace(literal, '').replace(/\[(?![hms]+\])[^\]]*\]|[_*].|General/gi, '');
  if (code.includes('%')) return { value, kind: 'share' };
  // Fractions of a day are not exact in binary: durations are rounded to the microsecond, dates to the millisecond.
  if (/[yd]|mmm/i.test(code)) return { value: Math.round((value - epoch) * DAY * 1e3) / 1e3, kind: 'date' };
  if (/[hms]/i.test(code)) return { value: Math.round(value * DAY * 1e6) / 1e6, kind: 'time' };
  // A format such as 0 "min" shows a unit that the cell does not hold.
  const unit = parseUnit((positive.match(literal) ?? []).join('').replace(/["\\]/g, ''));
  return unit ? { value: convert(value, unit), kind: unit.kind } : { value, kind: 'bare' };
}
