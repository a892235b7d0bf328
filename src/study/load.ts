import { dirname, parse as parsePath } from 'node:path';
import { showValue, within, withoutUndefined } from '../solver/checks.js';
import { InputError } from '../solver/errors.js';
import { checkBuffers, type LineFields } from '../solver/model/line.js';
import { STANDARD_INPUT } from './files/bytes.js';
import { checkExpandedSize } from './files/document.js';
import { openFile } from './files/open.js';
import { buffersOfStations, limitsOfStations } from './gaps.js';
import { normaliseStudy } from './keys.js';
import { nameOf, noticesWithin, type ReadOptions } from './reading.js';
import { type FlagInput, flagSchema, type StudyInput, studySchema } from './schema.js';
import { toSearchSettings } from './search-settings.js';
import { type Origin, resolveStations } from './stations.js';
import { holdsLine, readLine } from './tables/line.js';
import { TimeScale } from './time-scale.js';
import type { Study } from './types.js';
import { validate } from './validate.js';
import { readQuantity } from './values/fields.js';
import { toVariations } from './variations.js';

/** Each of these replaces what the study says, or settles how its file is read. */
export type Overrides = FlagInput;

/** Reads a study from a file of any kind, or checks one given as an object. */
export async function loadStudy(
  source: string | StudyInput,
  overrides: Overrides = {},
  onNotice?: ReadOptions['onNotice'],
): Promise<Study> {
  const {
    name,
    buffers,
    timeUnit,
    sheet,
    column,
    stations: order,
    decimal,
    vary: varied,
    ...flags
  } = validate(flagSchema, pickOverrides(overrides));
  const file = typeof source === 'string' ? source : null;
  const place = file === null ? 'study' : nameOf(file);
  const options = noticesWithin(place, { sheet, column, stations: order, decimal, onNotice });

  return within(place, async () => {
    const { document, ...found } =
      file === null ? { document: source, places: [] } : await readDocument(file, options);
    const origin: Origin = { ...found, folder: dirname(file ?? '.'), options };
    checkExpandedSize(document);
    const input = validate(studySchema, normaliseStudy(document), origin.places);
    const scale = new TimeScale(timeUnit ?? input.timeUnit);
    const stations = await resolveStations(input.stations, scale, {
      ...origin,
      options: { decimal, onNotice },
    });
    const fields = lineFieldsOf(input);
    const vary = toVariations({ ...input.vary, ...varied }, { stations, ...fields }, scale);

    const inStations = buffers ? undefined : buffersOfStations(input.stations, origin);
    if (inStations && input.buffers && inStations.join() !== input.buffers.join())
      throw new InputError("buffers contradicts the stations' own buffer fields; give only one");
    const today = buffers ?? input.buffers ?? inStations ?? (stations.length === 1 ? [] : undefined);
    const search = { ...limitsOfStations(input.stations, origin), ...input.search };
    return {
      name: String(
        name ?? input.name ?? (file === null || file === STANDARD_INPUT ? 'study' : parsePath(file).name),
      ),
      timeUnit: scale.unit,
      stations,
      ...fields,
      buffers: today ? checkBuffers(today, stations.length) : null,
      search: toSearchSettings(search, flags, stations.length - 1, scale.unit),
      vary,
    };
  });
}

function lineFieldsOf({ pallets, repairers, products, sequence }: StudyInput): LineFields {
  const shares = Object.entries(products ?? {}).map(([product, share]) => [
    product,
    readQuantity('scv', share, null, undefined, `the share of ${showValue(product)} in products`).value,
  ]);
  return withoutUndefined({
    pallets,
    repairers,
    products: products && Object.fromEntries(shares),
    sequence: sequence?.map(String),
  });
}

async function readDocument(
  file: string,
  options: ReadOptions,
): Promise<{ document: unknown } & Pick<Origin, 'places' | 'samplesInSeconds'>> {
  const content = await openFile(file, options, holdsLine);
  if ('document' in content) return { ...content, places: [] };
  const { stations, ...found } = readLine(content.grid, options);
  return { document: { stations }, ...found };
}

/** The overrides among a wider set of options. */
export function pickOverrides(options: object): Overrides {
  return Object.fromEntries(
    Object.entries(options).filter(([key, value]) => key in flagSchema.shape && value !== undefined),
  );
}
