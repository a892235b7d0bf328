import { dirname, resolve } from 'node:path';
import type { Logged } from '../discovery/record.js';
import {
  type Entry,
  isObserved,
  type Placed,
  type SampleSource,
  type Samples,
  type TaskEntry,
} from '../importer/apply/entry.js';
import type { Found } from '../importer/apply/found.js';
import type { Grid } from '../importer/grid/grid.js';
import { addDowntime } from '../importer/logs/downtime.js';
import { type HeaderCell, refuseIdleKeys } from '../importer/mapping/column-keys.js';
import type { KindName } from '../importer/mapping/kinds.js';
import { sharedMapping } from '../importer/mapping/mapping.js';
import { type Listeners, noticesWithin, type ReadOptions, withMapping } from '../importer/mapping/reading.js';
import { openFile } from '../importer/open.js';
import { openTable } from '../importer/open-table.js';
import { readLine } from '../importer/read-line.js';
import type { SampleFiles } from '../importer/samples.js';
import { within, withoutUndefined } from '../solver/checks.js';
import { InputError } from '../solver/errors.js';
import type { LineFields } from '../solver/model/check-line.js';
import { type OpenedSource, openSource, type StudySource } from './open-source.js';
import type { FlagInput, StudyInput } from './schema.js';
import type { Study } from './types.js';
import { validate } from './validate.js';

/** What the readers found, with what the user asks of it. */
export interface Source
  extends Pick<OpenedSource, 'input' | 'set' | 'options'>,
    Pick<Study, 'reading' | 'log'> {
  flags: FlagInput;
  stations: Placed[];
  /** The stops of the whole line. */
  stops?: Entry[];
  tasks?: TaskEntry[];
  /** The tasks are the rows of a table, and the stations hold their sums already. */
  isTaskList: boolean;
  /** The tasks came without stations, and have been given some. */
  isNewLine?: boolean;
  /** What an .alb file asks. */
  balancing?: Grid['balancing'];
  /** `owner` is the station that the times are for. */
  readSamples(source: SampleSource, owner?: string, areStops?: boolean): Promise<Samples>;
  /** Once all files are read, throws if a flag for reading them has found nothing to apply to. */
  refuseIdleFlags(): void;
}

/** Finds a study's stations: in the study itself, in the table that it points at, or in the table that stands for it. */
export async function readSource(
  named: StudySource,
  flags: FlagInput,
  listeners: Listeners,
): Promise<Source> {
  const headers: HeaderCell[][] = [];
  let workbooks = 0;
  const opened = await openSource(named, flags, {
    ...listeners,
    onWorkbook: () => void workbooks++,
    onHeader: (columns) => void headers.push(columns),
  });
  const { document, input, set, options, beside } = opened;
  const { mapping } = options;
  const { stations, kind = null, origins, ...found } = await findStations(opened);
  if (document.tasks && found.tasks)
    throw new InputError('both the study and its table list tasks; give them in one place', 'tasks-twice');

  // Unless the line has used it, --sheet is for the study's other workbooks.
  const spare = workbooks === 0 ? mapping.sheet : undefined;
  const ofOthers = { ...options, mapping: { ...sharedMapping(mapping), sheet: spare } };
  const hasLog =
    (flags.downtime ?? input.downtime) !== undefined ||
    stations.some(({ entry: { stops } }) => stops && !Array.isArray(stops));
  const reason = 'it belongs to a log of down time, which --downtime gives';
  if (!hasLog) refuseKeys(flags, ['covers', 'downtimeSheet'], reason);
  const ofStops = await addDowntime(stations, downtimeOf(opened, flags), beside, {
    ...withMapping(ofOthers, { sheet: flags.downtimeSheet ?? spare }),
    covers: flags.covers,
    sheetFlag: workbooks === 0 ? '--sheet' : '--downtime-sheet',
  });
  const column = kind === 'parts' || kind === 'times' ? undefined : mapping.column;
  const readSamples = sampleReader(beside, {
    ...withMapping(ofOthers, { sheet: hasLog ? undefined : spare, column }),
    sheetFlag:
      spare === undefined && (hasLog || workbooks > 0) ? 'samples: { file, sheet } in a study' : undefined,
  });
  function refuseIdleFlags(): void {
    if (workbooks === 0) refuseKeys(mapping, ['sheet'], 'a sheet was named, but this is not a workbook');
    refuseIdleKeys(mapping, headers);
  }
  const hasSamples = stations.some(
    ({ entry: { samples } }) => samples && !Array.isArray(samples) && !isObserved(samples),
  );
  if (!hasSamples) refuseIdleFlags();
  const sentence = [found.sentence, ofStops].filter(Boolean).join(' ');
  return {
    input: { ...input, ...fieldsToTake(found.fields ?? {}, input) },
    flags,
    set,
    options,
    stations,
    stops: document.stops ?? found.stops,
    tasks: document.tasks ?? found.tasks,
    isTaskList: found.tasks !== undefined,
    balancing: found.balancing,
    reading: sentence ? withoutUndefined({ kind, sentence, origins }) : undefined,
    log: await logOf(opened, found.logged),
    readSamples,
    refuseIdleFlags,
  };
}

async function findStations(
  opened: OpenedSource,
): Promise<Pick<Found, 'stations'> & Partial<Found & { kind: KindName }> & Pick<Grid, 'balancing'>> {
  const { document, table, tableFiles, options, beside } = opened;
  const read = async (grid: Grid, own: ReadOptions): ReturnType<typeof findStations> => ({
    ...(await readLine(grid, own)),
    balancing: grid.balancing,
  });
  if (table) return read(table.grid, { ...options, mapping: table.mapping ?? options.mapping });
  const [first] = tableFiles;
  if (first === undefined) {
    const reason = 'it says what the rows of a table are, and this study has no table';
    refuseKeys(options.mapping, ['as', 'range', 'header', 'combine'], reason);
    return { stations: (document.stations ?? []).map((entry) => ({ entry })) };
  }
  const found = await within(first, async () =>
    read(...(await openTable(tableFiles.map(beside), noticesWithin(first, options)))),
  );
  // Files of samples that the table names lie beside it.
  for (const { entry } of found.stations)
    if (typeof entry.samples === 'string') entry.samples = resolve(dirname(beside(first)), entry.samples);
  return found;
}

function refuseKeys(given: FlagInput, keys: (keyof FlagInput)[], reason: string): void {
  const option = keys.find((key) => given[key] !== undefined);
  if (option) throw new InputError(reason, 'bad-value', { option }, [option]);
}

/** A flag's path is not relative to the study. */
function downtimeOf({ input, beside }: OpenedSource, flags: FlagInput): Parameters<typeof addDowntime>[1] {
  const given = flags.downtime ?? input.downtime;
  const log = typeof given === 'string' ? { file: given } : given;
  return !log || flags.downtime ? log : { ...log, file: [log.file].flat().map(beside) };
}

function sampleReader(beside: OpenedSource['beside'], options: ReadOptions): Source['readSamples'] {
  let files: SampleFiles | undefined;
  return async (source, owner, areStops) => {
    files ??= new (await import('../importer/samples.js')).SampleFiles(options);
    return files.read({ ...source, file: resolve(beside(source.file)) }, owner, areStops);
  };
}

/** What the study says wins over what its rows show. */
function fieldsToTake(
  { products, sequence, resources, shifts, ...others }: LineFields,
  input: StudyInput,
): object {
  return {
    ...others,
    ...withoutUndefined(input),
    ...(!input.products && !input.sequence && { products, sequence }),
    ...(resources && { resources: { ...resources, ...input.resources } }),
    ...(shifts && !input.shift && { shifts: { ...shifts, ...input.shifts } }),
  };
}

/** The log that has just been read, or else the one that the study was made from. */
async function logOf(
  { input, options, beside }: OpenedSource,
  logged?: Logged | null,
): Promise<Study['log']> {
  const { stations: _order, column: _column, ...ofRows } = options.mapping;
  if (logged) return { shown: logged, settings: withoutUndefined(ofRows) };
  const { shown, ...settings } = input.log ?? {};
  if (shown === undefined) return input.log && { settings };
  const isFile = typeof shown === 'string';
  return within(isFile ? shown : 'log', async () => {
    const ofJson = { files: options.files, mapping: {} };
    const content = isFile ? await openFile(beside(shown), ofJson, () => true) : { document: shown };
    const { loggedSchema } = await import('./logged-schema.js');
    return { shown: validate(loggedSchema, 'document' in content ? content.document : null), settings };
  });
}
