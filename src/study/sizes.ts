import { type Measure, parseAmount, parseMeasure, type Size } from '../importer/values/size.js';
import { checkWhole, refuse, showValue } from '../solver/checks.js';
import { InputError } from '../solver/errors.js';
import { lineSpeed } from '../solver/fluid/speeds.js';
import { LINE_LIMITS } from '../solver/limits.js';
import type { Line } from '../solver/model/line.js';
import { bufferPlace } from '../solver/model/links.js';
import type { SearchInput } from './schema.js';
import type { SizeUnit, Study } from './types.js';

/** A value for each buffer, from one for all or from a list. */
export function perBuffer<T>(field: string, given: T | T[], count: number): T[] {
  if (!Array.isArray(given)) return new Array<T>(count).fill(given);
  return given.length === count ? given : refuse(field, `one number, or a list of ${count}`, given);
}

/** Turns sizes in seconds or metres into places, and notes the unit for the answer. */
export class Sizes {
  private used: Measure['unit'] | null = null;

  constructor(
    readonly line: Line,
    private readonly timeUnit: Study['timeUnit'],
    private readonly perMetre: (number | undefined)[],
  ) {}

  /** That of the size that was read last. */
  get unit(): SizeUnit | undefined {
    const { used } = this;
    return used
      ? { name: used, places: this.line.links.map((_, buffer) => this.placesIn(used, buffer)) }
      : undefined;
  }

  read(field: string, size: Size, buffer: number): number {
    if (typeof size === 'number') return size;
    const { value, unit } =
      parseMeasure(size) ?? refuse(field, 'a whole number of places, or a size such as 90s or 12m', size);
    this.used = unit;
    const places = Math.round(value * this.placesIn(unit, buffer));
    return checkWhole(
      `${field} of ${showValue(size)}, in places,`,
      places,
      Number(field === 'section'),
      LINE_LIMITS.bufferSize,
    );
  }

  readEach<None extends null>(field: string, given: Size | None | (Size | None)[]): (number | None)[] {
    return perBuffer(field, given, this.line.links.length).map((size, buffer) =>
      typeof size === 'string' ? this.read(field, size, buffer) : (size as number | None),
    );
  }

  /** Of today's buffers. A list of the wrong length is left to be refused. */
  readList(given?: Size[]): number[] | undefined {
    return given?.length === this.line.links.length
      ? this.readEach<never>('buffers', given)
      : (given as number[]);
  }

  /** With its budget in places. Where buffers differ in their places for a metre, a place costs its length instead. */
  readAmounts(search: SearchInput, isPriced: boolean): SearchInput {
    const key = search.budget === undefined ? 'add' : 'budget';
    const given = search[key];
    const ends = typeof given === 'string' && given !== 'true' ? parseAmount(key, given) : null;
    if (!ends) return search;
    if (isPriced) refuse(key, 'an amount of money, since places or options have a cost', given);
    this.used = ends[0].unit;
    const { places } = this.unit as SizeUnit;
    const areAlike = places.every((each) => each === places[0]);
    const [from, to] = ends.map(({ value }) => (areAlike ? Math.round(value * (places[0] ?? 0)) : value));
    return { ...search, [key]: `${from}..${to}`, ...(!areAlike && { cost: places.map((each) => 1 / each) }) };
  }

  private placesIn(unit: Measure['unit'], buffer: number): number {
    if (unit === 's' && this.timeUnit) return lineSpeed(this.line);
    if (unit === 's')
      throw new InputError(
        "a size is in seconds, and the stations' times have no unit; give them one, or say it with --time-unit",
        'mixed-units',
      );
    const places = this.perMetre[buffer];
    if (places !== undefined) return places;
    throw new InputError(
      `a size is in metres, and the buffer ${bufferPlace(this.line, buffer)} has no perMetre; give the places on a metre, as with --set '*.perMetre=120', or write min for minutes`,
      'missing',
      { field: 'perMetre' },
    );
  }
}
