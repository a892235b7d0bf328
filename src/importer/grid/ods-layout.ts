import { strFromU8, unzipSync } from 'fflate';
import { SaxesParser } from 'saxes';
import { newSheetLayout, type SheetLayout } from './sheet-layout.js';

/** An ods file may repeat a hidden row to the end of the sheet. */
const MOST_REPEATS = 20_000;

/** The hidden rows and columns of each sheet, which SheetJS does not read. Nothing if the file is no ods. */
export function readOdsLayouts(archive: Buffer): SheetLayout[] {
  const { 'content.xml': content } = unzipSync(archive, { filter: ({ name }) => name === 'content.xml' });
  const layouts: SheetLayout[] = [];
  const next = { row: 0, column: 0 };
  const parser = new SaxesParser<{ xmlns: false; position: false }>({ xmlns: false, position: false });
  parser.on('opentag', ({ name, attributes }) => {
    if (name === 'table:table') {
      layouts.push(newSheetLayout());
      next.row = 0;
      next.column = 0;
    }
    if (name !== 'table:table-row' && name !== 'table:table-column') return;
    const kind = name === 'table:table-row' ? 'row' : 'column';
    const layout = layouts.at(-1) as SheetLayout;
    const count = Number(attributes[`table:number-${kind}s-repeated`] ?? 1);
    const visibility = attributes['table:visibility'] ?? 'visible';
    layout.isFiltered ||= visibility === 'filter';
    for (let i = 0; visibility !== 'visible' && i < Math.min(count, MOST_REPEATS); i++)
      (kind === 'row' ? layout.hiddenRows : layout.hiddenColumns).push(next[kind] + i);
    next[kind] += count;
  });
  if (content && /table:visibility/.test(strFromU8(content))) parser.write(strFromU8(content)).close();
  return layouts;
}
