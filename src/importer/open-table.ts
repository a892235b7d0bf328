import { parse } from 'node:path';
import { within } from '../solver/checks.js';
import { InputError } from '../solver/errors.js';
import { crop } from './apply/select.js';
import type { Header } from './detect/header.js';
import { findLabels } from './detect/names.js';
import { findSampleHeader } from './detect/sample-header.js';
import type { Cell, Grid } from './grid/grid.js';
import { gridOfPieces, piecesOf } from './grid/pieces.js';
import { type ReadOptions, withMapping } from './mapping/reading.js';
import { type Content, openHead, type SheetTest } from './open.js';
import type { Notation } from './values/numbers.js';
import { squeeze } from './values/squeeze.js';

/** The table of these files, and the options for reading it. Several are joined, which uses up their range and header. */
export async function openTable(
  files: string[],
  options: ReadOptions,
  suits?: SheetTest,
): Promise<[Grid, ReadOptions]> {
  const grids: Grid[] = [];
  for (const file of files) {
    const open = (): Promise<Content> => openHead(file, options, suits);
    const content = await (grids.length > 0 ? within(file, open) : open());
    if (!('grid' in content))
      throw new InputError(`${files.length > 1 ? file : 'this'} must be a table, and is YAML or JSON`);
    grids.push(content.grid);
  }
  if (grids.length === 1) return [grids[0], options];
  const { header } = options.mapping;
  const joined = joinGrids(
    grids.map((grid) => crop(grid, options.mapping)),
    options,
  );
  return [joined, withMapping(options, { range: undefined, header: header === 'none' ? header : undefined })];
}

/** Logs with the same columns as one, such as those of several days. Where no column names a station, each file's name does. */
function joinGrids(grids: Grid[], options: ReadOptions): Grid {
  const headers = grids.map((grid) => findSampleHeader(grid, options));
  const keysOf = ({ columns }: Header): string[] => columns.map(({ text }) => squeeze(text) || text);
  const wanted = keysOf(headers[0]);
  const other = headers.findIndex((header) => keysOf(header).toSorted().join() !== wanted.toSorted().join());
  if (other >= 0)
    throw new InputError(
      `${grids[other].file} has other columns than ${grids[0].file}. Several files must be logs of one kind; a log of down time goes with --downtime, and check holds a study against a log`,
    );
  const isNamed = findLabels({ grid: grids[0], header: headers[0] }).step !== undefined;
  function* pieces(): Iterable<Cell[][]> {
    const top = grids[0].rows.slice(Math.max(0, headers[0].row), headers[0].firstDataRow);
    yield top.map((cells, row) =>
      isNamed ? cells : [...wanted.map((_, i) => cells[i]), row === 0 ? 'station' : ''],
    );
    for (const [at, grid] of grids.entries()) {
      const own = keysOf(headers[at]);
      const indexes = wanted.map((key, i) => (own[i] === key ? i : own.indexOf(key)));
      const name = isNamed ? [] : [parse(grid.file ?? '').name];
      for (const piece of piecesOf(grid, headers[at].firstDataRow))
        yield piece.map((cells) => [...indexes.map((index) => cells[index] ?? ''), ...name]);
    }
  }
  return gridOfPieces(pieces, { notation: commonNotation(grids) });
}

/** Where the files differ in what a mark means, a number such as 1,234 is refused. */
function commonNotation(grids: Grid[]): Notation {
  function meaningOf(mark: keyof Notation): Notation[typeof mark] {
    const [meaning = null, other] = new Set(grids.flatMap(({ notation }) => notation[mark] ?? []));
    return other ? null : meaning;
  }
  return { '.': meaningOf('.'), ',': meaningOf(',') };
}
