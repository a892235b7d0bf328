import { dirname, isAbsolute, join, resolve } from 'node:path';
import { within } from '../solver/checks.js';
import { InputError } from '../solver/errors.js';
import { type Entry, isObserved, type Placed, plainView } from './entry.js';
import { checkExpandedSize } from './files/document.js';
import type { Grid } from './files/grid.js';
import { openFile } from './files/open.js';
import { normaliseStudy } from './keys.js';
import { readLine } from './kinds/choose.js';
import { addDowntime } from './kinds/downtime.js';
import { noticesWithin, type ReadOptions } from './reading.js';
import { documentSchema, type FlagInput, type StudyInput } from './schema.js';
import { type Settings, splitSettings } from './set.js';
import { ColumnMap } from './tables/column-map.js';
import { holdsLine } from './tables/find-table.js';
import { RowFilter } from './tables/row-filter.js';
import type { Study } from './types.js';
import { validate } from './validate.js';

export interface Source {
  input: StudyInput;
  stations: Placed[];
  fromTable: boolean;
  /** What is still to be set at the stations. */
  set: Settings;
  options: ReadOptions;
  /** For files of samples. */
  ofSamples: ReadOptions;
  reading: Study['reading'];
  /** Once all files are read, throws if a flag for reading them has found nothing to apply to. */
  refuseIdleFlags(): void;
}

/** Finds a study's stations: in the study itself, in the table that it points at, or in the table that stands for it. */
export async function readSource(
  source: string | StudyInput,
  flags: FlagInput,
  listeners: ReadOptions,
): Promise<Source> {
  const { sheet, column, stations: order, decimal, encoding } = flags;
  let workbooks = 0;
  const given: ReadOptions = {
    ...listeners,
    onSheet: () => void workbooks++,
    sheet,
    column,
    stations: order,
    decimal,
    encoding,
    map: new ColumnMap(flags.map),
  };
  const content =
    typeof source === 'string'
      ? await openFile(source, given, (grid) => holdsLine(grid, given))
      : { document: source };
  const written = 'document' in content ? content.document : { stations: '' };
  checkExpandedSize(written);
  const document = normaliseStudy(written) as { stations: Entry[] };
  const own = validate(documentSchema, plainView(document));
  const { ofLine, ofStations } = splitSettings({ ...own.set, ...flags.set });
  // A mix that is set replaces the study's own, of either kind.
  const unmixed = ofLine.products || ofLine.sequence ? { products: undefined, sequence: undefined } : {};
  const input = { ...own, ...unmixed, ...within('set', () => validate(documentSchema.partial(), ofLine)) };

  const beside = (file: string): string =>
    isAbsolute(file) || typeof source !== 'string' ? file : join(dirname(source), file);
  const table = typeof own.stations === 'string' ? { file: own.stations } : own.stations;
  const options: ReadOptions = {
    ...given,
    sheet: sheet ?? ('sheet' in table ? table.sheet : own.sheet),
    column: column ?? own.column,
    decimal: decimal ?? own.decimal,
    encoding: encoding ?? own.encoding,
    map: new ColumnMap({ ...own.map, ...flags.map }),
    as: flags.as ?? own.as,
    where: new RowFilter({ ...own.where, ...flags.where }),
    isSet: (station, ...fields) =>
      fields.some((field) =>
        [`${station}.${field}`, `*.${field}`].some(
          (key) => key in ofStations || key in { ...own.vary, ...flags.vary },
        ),
      ),
    shifts: Object.keys(input.shifts ?? {}),
    products: input.sequence?.map(String) ?? Object.keys(input.products ?? {}),
  };
  let found: Pick<Source, 'stations'> & Partial<ReturnType<typeof readLine>>;
  if ('grid' in content) found = readLine(content.grid, options);
  else if (Array.isArray(table)) {
    if (options.as)
      throw new InputError(
        'it says what the rows of a table are, and this study has no table',
        'bad-value',
        { option: 'as' },
        ['as'],
      );
    found = { stations: document.stations.map((entry) => ({ entry })) };
  } else {
    const ofTable = noticesWithin(table.file, options);
    found = await within(table.file, async () =>
      readLine(await openTable(beside(table.file), ofTable), ofTable),
    );
    // Files of samples that the table names lie beside it.
    for (const { entry } of found.stations)
      if (typeof entry.samples === 'string')
        entry.samples = resolve(dirname(beside(table.file)), entry.samples);
  }

  // Unless the line has used it, --sheet is for the study's other workbooks.
  const { stations, kind, sentence } = found;
  const spare = workbooks === 0 ? options.sheet : undefined;
  const log = flags.downtime ?? own.downtime;
  const shared = typeof log === 'string' ? { file: log } : log;
  const { covers, downtimeSheet } = flags;
  const hasLog =
    shared !== undefined || stations.some(({ entry: { stops } }) => stops && !Array.isArray(stops));
  for (const [option, value] of Object.entries({ covers, downtimeSheet }))
    if (value !== undefined && !hasLog)
      throw new InputError('it belongs to a log of down time, which --downtime gives', 'bad-value', {
        option,
      });
  const ofStops = await addDowntime(
    stations,
    shared && { ...shared, file: flags.downtime ? shared.file : beside(shared.file) },
    beside,
    {
      ...options,
      covers,
      sheet: downtimeSheet ?? spare,
      sheetFlag: workbooks === 0 ? '--sheet' : '--downtime-sheet',
    },
  );
  const fromTable = !Array.isArray(table);
  const ofSamples: ReadOptions = {
    ...options,
    sheet: hasLog ? undefined : spare,
    sheetFlag:
      spare === undefined && (hasLog || workbooks > 0) ? 'samples: { file, sheet } in a study' : undefined,
    column: kind === 'parts' || kind === 'times' ? undefined : options.column,
  };
  function refuseIdleFlags(): void {
    if (options.sheet !== undefined && workbooks === 0)
      throw new InputError('a sheet was named, but this is not a workbook', 'bad-value', { option: 'sheet' });
    const complaint = options.map?.complaint() ?? options.where?.complaint();
    if (complaint) throw complaint;
  }
  const hasSamples = stations.some(
    ({ entry: { samples } }) => samples && !Array.isArray(samples) && !isObserved(samples),
  );
  if (!hasSamples) refuseIdleFlags();
  const reading =
    sentence || ofStops
      ? { kind: kind ?? null, sentence: [sentence, ofStops].filter(Boolean).join(' ') }
      : undefined;
  return { input, stations, fromTable, set: ofStations, options, ofSamples, reading, refuseIdleFlags };
}

async function openTable(file: string, options: ReadOptions): Promise<Grid> {
  const content = await openFile(file, options, (grid) => holdsLine(grid, options));
  if ('grid' in content) return content.grid;
  throw new InputError('stations must point at a table, and this is YAML or JSON');
}
