import writeXlsx from 'write-excel-file/node';

/** Written by another library than the one that reads it. A cell is a value, or { value, format }. */
export function workbook(sheets) {
  const toCell = (cell) => (cell === '' || cell === undefined ? null : cell);
  return writeXlsx(
    Object.entries(sheets).map(([sheet, rows]) => ({ sheet, data: rows.map((row) => row.map(toCell)) })),
  ).toBuffer();
}
