import { checkPhaseType } from './check-phase-type.js';
import { checkChoice, checkRange, checkWhole, refuse, showValue, within } from './checks.js';
import { InputError } from './errors.js';
import { LINE_LIMITS } from './limits.js';
import { mean as average, variance } from './numeric/sums.js';
import { phaseTypeMoments } from './phase-type.js';
import { DISTRIBUTIONS, type Distribution, type Station, type StationInput } from './types.js';

/** Two fields that say the same thing may differ by this share, as rounded figures do. */
const AGREEMENT = 0.01;

const FIELDS = [
  'name',
  'mean',
  'rate',
  'scv',
  'cv',
  'sd',
  'distribution',
  'phaseType',
  'samples',
  'mtbf',
  'mttr',
];

/** A value for the mean or the SCV, and the field that implies it. */
type Claim = [source: string, value: number];

export function stationLabel(position: number, name: unknown): string {
  const label = `station ${position + 1}`;
  return typeof name === 'string' && name !== label ? `${label} (${showValue(name)})` : label;
}

export function checkStations(inputs: readonly StationInput[]): Station[] {
  if (!Array.isArray(inputs) || inputs.length === 0)
    refuse('stations', 'a list of at least one station', inputs);
  checkWhole('the number of stations', inputs.length, 1, LINE_LIMITS.stations);
  return inputs.map(checkStation);
}

export function checkStation(input: StationInput, position: number): Station {
  return within(stationLabel(position, input?.name), () => checkFields(input, position));
}

export function checkBuffers(buffers: readonly number[] | undefined, stationCount: number): number[] {
  const sizes = buffers ?? [];
  if (!Array.isArray(sizes) || sizes.length !== stationCount - 1) {
    refuse(
      'buffers',
      `a list of ${stationCount - 1}, one size for each gap between ${stationCount} stations`,
      buffers,
    );
  }
  return sizes.map((size, gap) => checkWhole(`entry ${gap + 1} of buffers`, size, 0, LINE_LIMITS.bufferSize));
}

function checkFields(input: StationInput, position: number): Station {
  if (typeof input !== 'object' || input === null) refuse('a station', 'an object with mean and scv', input);
  for (const field of Object.keys(input)) checkChoice('a field', field, FIELDS);
  const { shape, means, scvs } = checkShape(input);

  if (input.mean !== undefined) means.push(['mean', checkTime('mean', input.mean)]);
  if (input.rate !== undefined) means.push(['rate', 1 / checkTime('rate', input.rate)]);
  const mean = checkTime('mean', agree('mean', means, 'give mean or rate, or else samples or phaseType'));

  const largestCv = Math.sqrt(LINE_LIMITS.scv);
  if (input.scv !== undefined) scvs.push(['scv', checkRange('scv', input.scv, 0, LINE_LIMITS.scv)]);
  if (input.cv !== undefined) scvs.push(['cv', checkRange('cv', input.cv, 0, largestCv) ** 2]);
  if (input.sd !== undefined)
    scvs.push(['sd', (checkRange('sd', input.sd, 0, largestCv * mean) / mean) ** 2]);
  const scv = agree('scv', scvs, 'give scv, cv or sd (0 is a constant time, scv 1 an exponential one)');

  const name = String(input.name ?? `station ${position + 1}`);
  return { name, mean, scv: checkScv(shape.distribution, scv), ...shape, ...checkBreakdowns(input, mean) };
}

function checkShape(input: StationInput): { shape: Partial<Station>; means: Claim[]; scvs: Claim[] } {
  const given = (['distribution', 'phaseType', 'samples'] as const).filter(
    (field) => input[field] !== undefined,
  );
  if (given.length > 1) throw new InputError(`${given.join(' and ')} contradict each other; give only one`);
  if (input.phaseType !== undefined) {
    const phaseType = checkPhaseType(input.phaseType);
    const [first, second] = phaseTypeMoments(phaseType);
    return {
      shape: { phaseType },
      means: [['phaseType', first]],
      scvs: [['phaseType', second / first ** 2 - 1]],
    };
  }
  if (input.samples !== undefined) {
    const samples = checkSamples(input.samples);
    const constant = samples.every((time) => time === samples[0]);
    const mean = constant ? samples[0] : average(samples);
    const scv = constant ? 0 : variance(samples) / mean ** 2;
    return { shape: { samples }, means: [['samples', mean]], scvs: [['samples', scv]] };
  }
  if (input.distribution === undefined) return { shape: {}, means: [], scvs: [] };
  const distribution = checkChoice('distribution', input.distribution, DISTRIBUTIONS);
  const fixed = distribution === 'exponential' ? 1 : distribution === 'deterministic' ? 0 : undefined;
  return {
    shape: { distribution },
    means: [],
    scvs: fixed === undefined ? [] : [[`distribution ${distribution}`, fixed]],
  };
}

function checkSamples(samples: number[]): number[] {
  if (!Array.isArray(samples)) refuse('samples', 'a list of observed times', samples);
  checkWhole('the number of samples', samples.length, 2, LINE_LIMITS.samples);
  const bad = samples.findIndex((time) => !(Number.isFinite(time) && time >= 0));
  if (bad >= 0) refuse(`entry ${bad + 1} of samples`, 'a time of 0 or more', samples[bad]);
  return samples;
}

function checkScv(distribution: Distribution | undefined, scv: number): number {
  if (distribution === 'hyperexponential' && scv < 1)
    refuse('scv', '1 or more for a hyperexponential time', scv);
  if (distribution !== 'erlang') return scv;
  const phases = Math.round(1 / scv);
  if (!(Math.abs(scv * phases - 1) <= 2 * AGREEMENT)) {
    refuse('scv', '1/k for a whole k for an erlang time (gamma takes any scv)', scv);
  }
  return 1 / phases;
}

function checkBreakdowns({ mtbf, mttr }: StationInput, mean: number): Pick<Station, 'mtbf' | 'mttr'> {
  if (mtbf === undefined && mttr === undefined) return {};
  if (mtbf === undefined || mttr === undefined) {
    throw new InputError(
      `${mtbf === undefined ? 'mtbf' : 'mttr'} is missing: breakdowns need both mtbf and mttr`,
    );
  }
  const { failuresPerPart, largestTime } = LINE_LIMITS;
  checkTime('mtbf', mtbf);
  if (mtbf * failuresPerPart < mean)
    refuse('mtbf', `at least 1/${failuresPerPart} of the mean (are they in one unit?)`, mtbf);
  return checkRange('mttr', mttr, 0, largestTime) === 0 ? {} : { mtbf, mttr: checkTime('mttr', mttr) };
}

function checkTime(field: string, value: number): number {
  if (!(typeof value === 'number' && value > 0)) refuse(field, 'a number above 0', value);
  return checkRange(field, value, LINE_LIMITS.smallestTime, LINE_LIMITS.largestTime);
}

function agree(quantity: string, claims: Claim[], remedy: string): number {
  if (claims.length === 0) throw new InputError(`${quantity} is missing: ${remedy}`);
  const [source, value] = claims[0];
  const other = claims.find(([, claimed]) => Math.abs(claimed - value) > AGREEMENT * value);
  if (other === undefined) return value;
  const [first, second] = [value, other[1]].map((claimed) => Number(claimed.toPrecision(6)));
  throw new InputError(
    `${source} and ${other[0]} contradict each other: they make the ${quantity} ${first} and ${second}; give only one`,
  );
}
