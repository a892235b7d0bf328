import { showValue, withoutUndefined } from '../checks.js';
import { InputError } from '../errors.js';
import { givenWork, type MachineInput, type StationInput } from './check-station.js';
import { changeTime, TIME_KEYS } from './check-time.js';
import { fieldsWhere, replaceFields, synonymsOf } from './replace-fields.js';
import { checkStops, type StopInput } from './stops.js';

// A change that keeps a time's shape writes the whole time again, with its SCV and its distribution.

export function stationKeepingShape(
  station: StationInput,
  values: StationInput,
  keepsAvailability: boolean,
): StationInput {
  refuseOverridden(station, values);
  const time = changeTime(givenWork(station), values);
  const changed = replaceFields(withoutTime(station), {
    ...withoutTime(values),
    ...(keepsAvailability && failuresInProportion(station, values)),
  });
  Object.assign(changed, time);
  const { machines } = station;
  // Machines that are added have the station's own time, and those that are taken away are the last.
  if (Array.isArray(machines) && typeof values.machines === 'number')
    changed.machines = Array.from({ length: values.machines }, (_, index) => machines[index] ?? {});
  return fieldsWhere(changed, (_, value) => value !== undefined);
}

/** The mean of a stop's length is its `mttr`. */
export function stopKeepingShape(stop: StopInput, { mttr, ...values }: StopInput): StopInput {
  if (mttr === 0) return { ...stop, mttr };
  const [checked] = checkStops({ stops: [stop] }, 0);
  // A stop of no length has no shape to keep.
  if (!checked) return { ...stop, ...values, mttr: mttr ?? 0 };
  const { mean, ...shape } = changeTime(checked.length, { ...values, mean: mttr });
  return withoutUndefined(replaceFields(withoutTime(stop), { ...withoutTime(values), ...shape, mttr: mean }));
}

function failuresInProportion({ mtbf, mttr }: StationInput, values: StationInput): StationInput {
  if (!mtbf || !mttr) return {};
  const between = values.mtbf ?? ((values.mttr ?? mttr) * mtbf) / mttr;
  return { mtbf: between, mttr: values.mttr ?? (between * mttr) / mtbf };
}

export function withoutTime<T extends object>(fields: T): T {
  return fieldsWhere(fields, (field) => !(TIME_KEYS as readonly string[]).includes(field));
}

function refuseOverridden({ name, machines }: StationInput, values: StationInput): void {
  if (!Array.isArray(machines)) return;
  const gives = (machine: MachineInput, field: string): boolean =>
    synonymsOf(field).some((key) => key in machine);
  const field = Object.keys(values).find((key) => machines.every((machine) => gives(machine, key)));
  if (field)
    throw new InputError(
      `each machine of ${showValue(name)} has its own ${field}, so the station's changes nothing`,
    );
}
