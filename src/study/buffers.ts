import { bufferedLinks, entriesOf, placeOf } from '../importer/apply/entry.js';
import { askForBuffers, loggedLinks, openBuffers, settleSideRoads } from '../importer/logs/today.js';
import { reportNotice } from '../importer/mapping/reading.js';
import { counted } from '../importer/values/lists.js';
import type { Question } from '../importer/values/questions.js';
import type { Size } from '../importer/values/size.js';
import { showValue, withoutUndefined } from '../solver/checks.js';
import { InputError } from '../solver/errors.js';
import { checkBuffers } from '../solver/model/check-line.js';
import type { SearchInput } from './schema.js';
import { perBuffer, type Sizes } from './sizes.js';
import type { Source } from './source.js';
import { isForOneLine, type Purpose, type Study } from './types.js';

// Today's buffers and their limits. A table, or a study that likes it so, gives each with its link or with a station.

/** The sizes that `set` gives, by the index of their buffer. */
type SetSizes = Map<number, Size>;
type Field = 'buffer' | 'bufferBefore' | 'minBuffer' | 'maxBuffer' | 'bufferCost';

/** `isOpen` says that a log shows only some of the sizes, and that the user has not given the others. */
export function askForSizes(
  source: Source,
  sizes: SetSizes,
  purpose: Purpose,
): { isOpen: boolean; questions: Question[] } {
  const { input, flags, stations, options, reading, log } = source;
  if (flags.buffers ?? input.buffers) return { isOpen: false, questions: [] };
  const { length: count } = bufferedLinks(stations);
  const shown = (reading?.origins && log?.shown?.links) ?? [];
  const open = settleSideRoads(openBuffers(stations, shown, sizes), sizes, options);
  if (open.length > 0) {
    const mustAsk = isForOneLine(purpose) || (purpose === 'to keep' && open.length < count);
    if (!mustAsk) reportNotice(options, 'buffers-never-full', { links: open.map(({ name }) => name) });
    return { isOpen: true, questions: mustAsk ? [askForBuffers(open)] : [] };
  }
  const hasSizes =
    sizes.size > 0 ||
    bufferedLinks(stations).some(({ link }) => link?.buffer !== undefined) ||
    stations.some(({ entry }) => (entry.buffer ?? entry.bufferBefore) !== undefined);
  return {
    isOpen: false,
    questions: isForOneLine(purpose) && !hasSizes && count > 0 ? [missingBuffers(count)] : [],
  };
}

function missingBuffers(count: number): Question {
  return {
    code: 'missing',
    data: { field: 'buffers' },
    text: `buffers is missing: give ${counted(count, 'size')} in the file or with --buffers, or one for all with --set '*.buffer=COUNT'`,
    flags: count > 8 ? ['--set', '*.buffer=COUNT'] : ['--buffers', new Array(count).fill('N').join()],
  };
}

/** `logged` are those to hold against the study's log. Other buffers are a what-if, where the study or the log knows today's. */
export function readBuffers(
  source: Source,
  units: Sizes,
  { sizes, isOpen }: { sizes: SetSizes; isOpen: boolean },
  purpose: Purpose,
): Record<'buffers' | 'logged', Study['buffers']> {
  const { input, flags, stations, log } = source;
  const ofStations =
    flags.buffers || isOpen ? undefined : buffersOfStations(source, input.buffers ? undefined : sizes);
  const own = units.readList(ofStations);
  const listed = units.readList(input.buffers);
  if (own && listed && own.join() !== listed.join())
    throw new InputError("buffers contradicts the stations' own buffer fields; give only one");
  const today =
    units.readList(flags.buffers) ?? listed ?? own ?? (units.line.links.length === 0 ? [] : undefined);
  if (!today && !isForOneLine(purpose)) return { buffers: null, logged: null };
  const buffers = checkBuffers(today, units.line).map((size, buffer) =>
    units.read('buffer', sizes.get(buffer) ?? size, buffer),
  );
  const seen = flags.buffers && log?.shown && loggedLinks(stations, log.shown.links);
  return {
    buffers,
    logged: seen ? buffers.map((size, at) => seen[at]?.size ?? listed?.[at] ?? size) : buffers,
  };
}

function buffersOfStations(source: Source, sizes?: SetSizes): Size[] | undefined {
  const { stations, options } = source;
  const links = bufferedLinks(stations);
  const entries = entriesOf(stations);
  const [first, ...others] = entries;
  const isShifted =
    first.buffer === undefined && others.length > 0 && others.every(({ buffer }) => buffer !== undefined);
  if (isShifted && !sizes?.size && links.every(({ link }) => link?.buffer === undefined))
    refuseUnclear(
      `${placeOf(stations, 0)} has no buffer and the last station has one; "buffer" is the one after a station, so if these stand before theirs, name them "buffer before", or add --map HEADER=bufferBefore`,
    );
  const hasBefore = others.some(({ bufferBefore }) => bufferBefore !== undefined);
  if (hasBefore && entries.some(({ feeds }) => feeds))
    refuseUnclear('on a line with feeds, give each buffer with the station that it follows, as "buffer"');
  for (const [position, { buffer, bufferBefore }] of entries.entries())
    if ((position === 0 && bufferBefore) || (buffer && !links.some((link) => link.position === position)))
      reportNotice(options, 'outer-buffer', { station: placeOf(stations, position) });
  const before = collect(source, 'bufferBefore');
  const after = collect(source, 'buffer', { given: before ? undefined : sizes });
  if (after && before && after.join() !== before.join())
    refuseUnclear('the buffers after the stations contradict those before them');
  return after ?? before;
}

export function limitsOfStations(source: Source): SearchInput {
  return withoutUndefined({
    min: collect(source, 'minBuffer', { usual: 0 }),
    max: collect(source, 'maxBuffer', { usual: null }),
    cost: collect(source, 'bufferCost') as number[] | undefined,
  });
}

export function placesPerMetre({ stations, input }: Source): (number | undefined)[] {
  const links = bufferedLinks(stations);
  const usual = perBuffer('perMetre', input.perMetre, links.length);
  return links.map(
    ({ position, link }, at) => link?.perMetre ?? stations[position].entry.perMetre ?? usual[at],
  );
}

/** One value for each buffer, or nothing if none has one. `usual` is for those that lack what others have. */
function collect<Usual = never>(
  { stations }: Source,
  field: Field,
  { given, usual }: { given?: SetSizes; usual?: Usual } = {},
): (Size | Usual)[] | undefined {
  const isBefore = field === 'bufferBefore';
  const found = bufferedLinks(stations).map(({ position, link }, buffer) => {
    const at = isBefore ? position + 1 : position;
    const value = (isBefore ? undefined : link?.[field]) ?? stations[at]?.entry[field] ?? given?.get(buffer);
    return { at, link, value };
  });
  if (found.every(({ value }) => value === undefined)) return undefined;
  return found.map(({ at, link, value = usual }) => {
    if (value !== undefined) return value;
    const which = Array.isArray(stations[at].entry.feeds) ? `, link to ${showValue(link?.to)}` : '';
    const advice = field === 'bufferCost' ? '' : '; write 0 for no buffer';
    return refuseUnclear(
      `${placeOf(stations, at)}${which}: ${field} is missing, though other stations have one${advice}`,
    );
  });
}

function refuseUnclear(reason: string): never {
  throw new InputError(reason, 'unclear-buffers');
}
