import { refuse } from '../../solver/checks.js';
import { InputError } from '../../solver/errors.js';
import { kindOf, readQuantity } from './fields.js';
import { isQuantity, type Quantity } from './quantity.js';
import { convert, parseUnit, type Unit } from './units.js';

type Given = Quantity | number | string;

/** How often the unit of time goes into each kind of value. */
const POWERS: Record<string, number> = { time: 1, 'time squared': 2, rate: -1 };

/** Keeps a study's times on one scale: all in seconds, or all without a unit. */
export class TimeScale {
  /** What a time without a unit is in, if the study or a flag says. */
  readonly assumed: Unit | null;
  private readonly examples: { with?: string; without?: string } = {};

  constructor(timeUnit: string | undefined) {
    this.assumed = timeUnit === undefined ? null : parseUnit(timeUnit);
    if (timeUnit !== undefined && this.assumed?.kind !== 'time')
      refuse('timeUnit', 'one of ms, s, min, h, d', timeUnit);
  }

  get unit(): 'seconds' | null {
    return this.assumed || this.examples.with ? 'seconds' : null;
  }

  get hasBareTimes(): boolean {
    return this.examples.without !== undefined;
  }

  /** A value that is measured like the field, as a number. `name` is for messages. */
  read(field: string, given: Given, name: string): number;
  read(field: string, given: Given | undefined, name: string): number | undefined;
  read(field: string, given: Given | undefined, name: string): number | undefined {
    if (given === undefined) return undefined;
    const { value, kind } = isQuantity(given) ? given : readQuantity(field, given, null, undefined, name);
    const power = POWERS[kindOf(field)];
    // Zero is the same in every unit.
    if (!power || value === 0) return value;
    return convert(value, { kind: 'time', factor: this.factor(kind !== 'bare', name) ** power });
  }

  /** Notes a time, and returns what to multiply it by. */
  factor(hasUnit: boolean, place: string): number {
    if (this.assumed) return hasUnit ? 1 : this.assumed.factor;
    this.examples[hasUnit ? 'with' : 'without'] ??= place;
    return 1;
  }

  refuseMix(): void {
    const { with: one, without: other } = this.examples;
    if (!one || !other) return;
    throw new InputError(
      `${one} has a unit and ${other} has none, which is ambiguous; give every time a unit, or say what the others are in with --time-unit`,
      'mixed-units',
    );
  }
}
