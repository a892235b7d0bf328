import {
  atPlace,
  type Entry,
  isObserved,
  placeOf,
  plainView,
  type SampleSource,
  type Samples,
  stopsOf,
} from '../importer/apply/entry.js';
import { type ReadOptions, reportNotice } from '../importer/mapping/reading.js';
import { FIELD_KINDS, MOST_BARE_CV, readQuantity, type StationField } from '../importer/values/fields.js';
import { STUDY_LIMITS } from '../importer/values/limits.js';
import { mapValues } from '../importer/values/lists.js';
import { isQuantity } from '../importer/values/quantity.js';
import type { TimeScale } from '../importer/values/time-scale.js';
import { convert } from '../importer/values/units.js';
import { checkWhole, within, withoutUndefined } from '../solver/checks.js';
import { InputError } from '../solver/errors.js';
import { LINE_LIMITS } from '../solver/limits.js';
import { writeStation } from '../solver/model/check-station.js';
import { checkTime } from '../solver/model/check-time.js';
import { WHOLE_LINE } from '../solver/model/line-stops.js';
import type { Fields } from '../solver/model/replace-fields.js';
import { stationLabel } from '../solver/model/station.js';
import { stopLabel } from '../solver/model/stops.js';
import { scaleTime } from '../solver/phase-type.js';
import { toMtbfAndMttr } from './breakdowns.js';
import { stationSchema } from './schema.js';
import type { Source } from './source.js';
import type { WrittenLine } from './types.js';
import { validate } from './validate.js';

// Turns stations and the stops of the whole line, as they were written, into the solver's: on one time scale, and
// with their samples read.

/** A station, a machine, a stop, manual work or the time between failures: whatever can have samples. */
interface Timed {
  entry: Entry;
  /** The station's name, by which a log gives its samples. */
  owner?: string;
  /** Its times are the lengths of stops, or those between them. */
  isOfStop?: boolean;
  /** For messages that concern several. */
  place: string;
  /** Runs `work`, and tells where any error that it throws belongs. */
  at<T>(work: () => T): T;
}

/** With its numbers, in an input that holds those of its parts. */
type Scaled = Timed & { input: Fields };

const NUMERIC = (Object.keys(FIELD_KINDS) as StationField[]).filter(
  (field) => !/text|flag/.test(FIELD_KINDS[field]) && !/buffer|perMetre/i.test(field),
);
const RESTATED = ['variance', 'failureRate', 'repairRate', 'availability'];
const TEXTS = [
  'name',
  'distribution',
  'arrivals',
  'clock',
  'split',
  'takes',
  'needs',
  'shift',
  'orders',
  'feeds',
] as const;

export async function resolveStations(source: Source, scale: TimeScale): Promise<WrittenLine> {
  const { stations, stops = [], options } = source;
  checkWhole('the number of stations', stations.length, 1, LINE_LIMITS.stations);
  const all: Scaled[] = [];
  const inputs = stations.map((station, position) => {
    const entry = withChangeover(station.entry);
    const at: Timed['at'] = (work) =>
      atPlace(station, () => within(stationLabel(position, entry.name), work));
    at(() => validate(stationSchema, plainView(entry), ['stations', position]));
    return toInput({ entry, owner: entry.name, place: placeOf(stations, position), at }, scale, all);
  });
  const ofLine = toInput(
    { entry: { stops }, place: WHOLE_LINE, at: (work) => within(WHOLE_LINE, work) },
    scale,
    all,
  );
  await addSamples(all, source, scale);
  scale.refuseMix();
  for (const one of all) one.at(() => complete(one, inputs.includes(one.input), options));
  // What-ifs and tables go by a stop's mtbf.
  for (const { input, at } of all)
    if (input.between)
      input.mtbf ??= at(() => within('between', () => checkTime(input.between, 'mtbf').mean));
  return {
    stations: inputs.map((input, position) =>
      atPlace(stations[position], () => writeStation(input, position)),
    ),
    ...(stops.length > 0 && { stops: ofLine.stops }),
  };
}

/** A set-up after every so many loads is a counted stop. */
function withChangeover({ everyParts, ...entry }: Entry): Entry {
  const { setup, ...others } = entry;
  if (everyParts === undefined || !setup?.value) return entry;
  if (everyParts === Number.POSITIVE_INFINITY) return others;
  return { ...others, stops: [...stopsOf(entry), { name: 'changeover', everyParts, mttr: setup }] };
}

/** Adds the entry to `all`, and then its parts. */
function toInput(whole: Timed, scale: TimeScale, all: Scaled[]): Fields {
  const { entry, place, at } = whole;
  const { stops, machines, manual, between } = entry;
  const ofPart = (part: Entry, label: string, isOfStop = whole.isOfStop): Fields =>
    toInput(
      {
        ...whole,
        isOfStop,
        entry: part,
        place: `${label} of ${place}`,
        at: (work) => at(() => within(label, work)),
      },
      scale,
      all,
    );
  const input = at(() => ownFields(entry, scale, place));
  all.push({ ...whole, input });
  if (stops)
    input.stops = stopsOf(entry).map((stop, index) => ofPart(stop, stopLabel(index, stop.name), true));
  if (Array.isArray(machines))
    input.machines = machines.map((one, index) => ofPart(one, `machine ${index + 1}`));
  if (manual && !isQuantity(manual)) input.manual = ofPart(manual, 'manual');
  if (between) input.between = ofPart(between, 'between', true);
  return input;
}

function ownFields(entry: Entry, scale: TimeScale, place: string): Fields {
  const { phaseType, byProduct, feeds } = entry;
  const own: Fields = {};
  for (const field of NUMERIC) {
    const given = entry[field];
    own[field] = isQuantity(given) ? scale.read(field, given, `${field} of ${place}`) : given;
  }
  own.phaseType = phaseType && scaleTime(phaseType, scale.factor(false, `phaseType of ${place}`));
  own.byProduct = mapValues(byProduct, (time) => scale.read('mean', time, `byProduct of ${place}`));
  for (const field of TEXTS) own[field] = entry[field];
  if (Array.isArray(feeds))
    own.feeds = feeds.map(({ to, share, products, priority, transit, lot }) => {
      const time = scale.read('transit', transit, `transit of the link to ${to} of ${place}`);
      return withoutUndefined({ to, share: share?.value, products, priority, transit: time, lot });
    });
  // In a table, a station with no manual work has a 0 there.
  if (own.manual === 0 && own.needs === undefined) own.manual = undefined;
  return withoutUndefined(own);
}

/** Restates what the solver does not take. */
function complete({ entry, input, place }: Scaled, isStation: boolean, options: ReadOptions): void {
  const { sd, variance, failureRate, repairRate, availability } = input;
  if (variance !== undefined && sd !== undefined && Math.abs(sd ** 2 - variance) > 0.02 * variance)
    throw new InputError('sd and variance contradict each other; give only one');
  if (variance !== undefined) input.sd ??= Math.sqrt(variance);
  // A machine or a stop may give one half of a pair, so only a station's zeros are read as "never fails".
  if (isStation || (failureRate ?? repairRate ?? availability) !== undefined) {
    const pair = toMtbfAndMttr(input);
    // A machine that never fails must say so, or it would take its station's failures.
    Object.assign(input, pair ?? { mtbf: undefined, mttr: isStation ? undefined : 0 });
  }
  for (const field of Object.keys(input))
    if (input[field] === undefined || RESTATED.includes(field)) delete input[field];
  if (input.mttr > input.mtbf) reportNotice(options, 'mostly-down', { station: place });
  if (entry.cv?.kind === 'bare' && entry.cv.value > MOST_BARE_CV)
    reportNotice(options, 'large-cv', { station: place, cv: entry.cv.value });
}

/** A column named "seconds" beside times without units is taken to be on their scale. Anywhere else it means what it says. */
async function addSamples(all: Scaled[], { readSamples }: Source, scale: TimeScale): Promise<void> {
  const observed: (Scaled & Samples)[] = [];
  let count = 0;
  for (const one of all) {
    const { samples } = one.entry;
    if (!samples) continue;
    const read = await one.at(() => samplesOf(samples, (file) => readSamples(file, one.owner, one.isOfStop)));
    count += read.times.length;
    checkWhole('the number of samples in all', count, 0, STUDY_LIMITS.samplesInAll);
    observed.push({ ...one, ...read });
  }
  function put({ input, times, place }: Scaled & Samples, hasUnit: boolean, seconds = 1): void {
    const factor = seconds * scale.factor(hasUnit, `samples of ${place}`);
    input.samples = factor === 1 ? times : times.map((time) => convert(time, { kind: 'time', factor }));
  }
  for (const one of observed) if (!one.hintedUnit) put(one, one.inSeconds);
  const hints = new Set(observed.flatMap(({ hintedUnit }) => hintedUnit?.factor ?? []));
  const hintsCount = !scale.hasBareTimes || hints.size > 1;
  for (const one of observed)
    if (one.hintedUnit) put(one, hintsCount, hintsCount ? one.hintedUnit.factor : 1);
}

async function samplesOf(
  given: NonNullable<Entry['samples']>,
  readFile: (source: SampleSource) => Promise<Samples>,
): Promise<Samples> {
  if (isObserved(given)) return given;
  if (!Array.isArray(given)) return readFile(typeof given === 'string' ? { file: given } : given);
  if (given.every((time) => typeof time === 'number'))
    return { times: given, inSeconds: false, hintedUnit: null };
  const times = given.map((time, i) =>
    readQuantity('mean', time, null, undefined, `entry ${i + 1} of samples`),
  );
  const kinds = new Set(times.filter(({ value }) => value > 0).map(({ kind }) => kind));
  if (kinds.size > 1) throw new InputError('some samples have a unit and some have none, which is ambiguous');
  return { times: times.map(({ value }) => value), inSeconds: kinds.has('time'), hintedUnit: null };
}
