import { resolve } from 'node:path';
import { checkWhole, within } from '../solver/checks.js';
import { InputError } from '../solver/errors.js';
import {
  type StationInput,
  stationLabel,
  type WrittenStation,
  writeStation,
} from '../solver/model/station.js';
import { sum } from '../solver/numeric/sums.js';
import { scaleTime } from '../solver/phase-type.js';
import { toMtbfAndMttr } from './breakdowns.js';
import { STUDY_LIMITS } from './limits.js';
import type { ReadOptions } from './reading.js';
import type { SampleFiles, Samples } from './samples.js';
import type { StationEntry } from './schema.js';
import type { TimeScale } from './time-scale.js';
import { readQuantity } from './values/fields.js';
import { convert } from './values/units.js';

/** Where a study's stations came from. */
export interface Origin {
  /** Files of samples are found from here. */
  folder: string;
  /** A table's row for each station. */
  places: string[];
  /** Lists of samples are in seconds, as from a log with units. */
  samplesInSeconds?: boolean;
  options: ReadOptions;
}

const NUMERIC = [
  'mean',
  'rate',
  'scv',
  'cv',
  'sd',
  'variance',
  'mtbf',
  'mttr',
  'failureRate',
  'repairRate',
] as const;

/** Turns stations as they were written into the solver's: on one time scale, and with their samples read. */
export async function resolveStations(
  entries: StationEntry[],
  scale: TimeScale,
  origin: Origin,
): Promise<WrittenStation[]> {
  const inRow = <T>(position: number, work: () => T): T =>
    origin.places[position] ? within(origin.places[position], work) : work();
  const labels = entries.map(({ name }, position) => stationLabel(position, name));
  const at = <T>(position: number, work: () => T): T => inRow(position, () => within(labels[position], work));
  const places = labels.map((label, position) =>
    origin.places[position] ? `${label} in ${origin.places[position]}` : label,
  );

  const numbers = entries.map((entry, position) =>
    at(position, () => readNumbers(entry, scale, places[position])),
  );
  const files = entries.some(({ samples }) => samples && !Array.isArray(samples))
    ? new (await import('./samples.js')).SampleFiles(origin.options)
    : null;
  const observed: (Samples | undefined)[] = [];
  for (const [position, entry] of entries.entries()) {
    observed.push(await at(position, () => readSamples(entry, origin, files)));
    checkWhole(
      'the number of samples in all',
      sum(observed.map((one) => one?.times.length ?? 0)),
      0,
      STUDY_LIMITS.samplesInAll,
    );
  }
  const samples = scaleSamples(observed, scale, places);
  scale.refuseMix();
  return entries.map(({ name, distribution }, position) => {
    const input = at(position, () => combine(numbers[position]));
    if ((input.mttr ?? 0) > (input.mtbf ?? Number.POSITIVE_INFINITY))
      origin.options.onNotice?.(
        `${places[position]} is under repair for longer than it works; check mtbf and mttr`,
      );
    return inRow(position, () =>
      writeStation({ ...input, name: name?.toString(), distribution, samples: samples[position] }, position),
    );
  });
}

type Numbers = Partial<Record<(typeof NUMERIC)[number] | 'availability', number>> &
  Pick<StationInput, 'phaseType'>;

function readNumbers(entry: StationEntry, scale: TimeScale, place: string): Numbers {
  const numbers: Numbers = {};
  for (const field of NUMERIC)
    if (entry[field] !== undefined) numbers[field] = scale.read(field, entry[field], place);
  if (entry.phaseType)
    numbers.phaseType = scaleTime(entry.phaseType, scale.factor(false, `phaseType of ${place}`));
  if (entry.availability !== undefined) {
    const { value, kind } = readQuantity('availability', entry.availability);
    numbers.availability = kind === 'bare' && value > 1 ? value / 100 : value;
  }
  return numbers;
}

function combine({ mean, rate, scv, cv, sd, variance, phaseType, ...breakdowns }: Numbers): StationInput {
  if (variance !== undefined && sd !== undefined && Math.abs(sd ** 2 - variance) > 0.02 * variance)
    throw new InputError('sd and variance contradict each other; give only one');
  return {
    mean,
    rate,
    scv,
    cv,
    sd: sd ?? (variance && Math.sqrt(variance)),
    phaseType,
    ...toMtbfAndMttr(breakdowns),
  };
}

async function readSamples(
  { samples, name }: StationEntry,
  origin: Origin,
  files: SampleFiles | null,
): Promise<Samples | undefined> {
  if (samples === undefined) return undefined;
  if (!Array.isArray(samples)) {
    const source = typeof samples === 'string' ? { file: samples } : samples;
    return files?.read({ ...source, file: resolve(origin.folder, source.file) }, name?.toString());
  }
  if (samples.every((time) => typeof time === 'number'))
    return { times: samples, inSeconds: origin.samplesInSeconds ?? false, hintedUnit: null };
  const times = samples.map((time, i) =>
    readQuantity('mean', time, null, undefined, `entry ${i + 1} of samples`),
  );
  const kinds = new Set(times.filter(({ value }) => value > 0).map(({ kind }) => kind));
  if (kinds.size > 1) throw new InputError('some samples have a unit and some have none, which is ambiguous');
  return { times: times.map(({ value }) => value), inSeconds: kinds.has('time'), hintedUnit: null };
}

/** A column named "seconds" beside times without units is taken to be on their scale. Anywhere else it means what it says. */
function scaleSamples(
  observed: (Samples | undefined)[],
  scale: TimeScale,
  places: string[],
): (number[] | undefined)[] {
  const factorOf = (position: number, hasUnit: boolean): number =>
    scale.factor(hasUnit, `samples of ${places[position]}`);
  const factors = observed.map((samples, position) =>
    samples && !samples.hintedUnit ? factorOf(position, samples.inSeconds) : 1,
  );
  const hints = new Set(observed.flatMap((samples) => samples?.hintedUnit?.factor ?? []));
  const hintsCount = !scale.hasBareTimes || hints.size > 1;
  return observed.map((samples, position) => {
    const factor =
      samples?.hintedUnit && hintsCount
        ? samples.hintedUnit.factor * factorOf(position, true)
        : factors[position];
    return factor === 1
      ? samples?.times
      : samples?.times.map((time) => convert(time, { kind: 'time', factor }));
  });
}
