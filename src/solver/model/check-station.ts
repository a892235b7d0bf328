import {
  checkChoice,
  checkFields,
  checkWhole,
  refuse,
  showValue,
  within,
  withoutUndefined,
} from '../checks.js';
import { InputError } from '../errors.js';
import { LINE_LIMITS } from '../limits.js';
import { checkShiftName } from './assign-shifts.js';
import {
  changeTime,
  checkDuration,
  checkTime,
  reshapes,
  TIME_KEYS,
  type WrittenTime,
  writeTime,
} from './check-time.js';
import { checkFeeds, type FeedsInput, isName, type Split } from './feeds.js';
import { onceEach } from './scale-time.js';
import { isMachine, type Machine, machineCount, type Station, stationLabel } from './station.js';
import { checkNumbers, NUMBER_KEYS, numbersInUse, type StationNumbers } from './station-fields.js';
import { checkStops, type StopsInput } from './stops.js';
import { momentsOf, type Time, type TimeInput } from './time.js';

/** One of a station's machines. Whatever it leaves out is the station's. */
export interface MachineInput extends TimeInput, StopsInput {
  name?: string;
}

/** A station as users describe it. All times are in one unit. See docs/lines.md. */
export interface StationInput extends MachineInput, Partial<StationNumbers> {
  machines?: number | readonly MachineInput[];
  /** Its times and rates are for a pack of so many parts. */
  perPack?: number;
  /** Who takes this one's parts. Left out, it is the next in the list. */
  feeds?: FeedsInput;
  split?: Split;
  /** It works on parts from any of its inputs, and is no assembly. */
  takes?: 'any' | 'all';
  /** The name of a resource, and the time before the station's own for which that stays. */
  needs?: string;
  manual?: number | TimeInput;
  /** A list is open whenever one of its shifts is. */
  shift?: string | readonly string[];
  /** It is no machine, and its times are those between orders for finished parts. */
  orders?: boolean;
  /** 1 − `scrap`. */
  yield?: number;
  /** It is no machine, and its times are those between arrivals. */
  arrivals?: boolean;
  /** The mean for each product that does not take `mean`. */
  byProduct?: Record<string, number>;
}

/** A checked station in the fields of an input, which it remains. `mean` and `scv` are of one pass, without stops. */
export type WrittenStation = Omit<StationInput, keyof TimeInput | 'yield'> & WrittenTime & { name: string };

const MACHINE_KEYS = ['name', ...TIME_KEYS, 'mtbf', 'mttr', 'stops'];
const NETWORK_KEYS = ['feeds', 'split', 'takes', 'needs', 'manual', 'shift', 'orders'];
const STATION_KEYS = [
  ...MACHINE_KEYS,
  ...NUMBER_KEYS,
  ...NETWORK_KEYS,
  'machines',
  'perPack',
  'yield',
  'arrivals',
  'byProduct',
];
/** Each of these gives a time its mean. */
const MEAN_KEYS = ['mean', 'rate', 'samples', 'phaseType', 'high'] as const;
/** A yield and a scrap that are each rounded to a tenth of a percent may miss 100% by this. */
const YIELD_ROUNDING = 0.00101;

export function checkStation(input: StationInput, position: number): Station {
  return within(stationLabel(position, input?.name), () => {
    checkFields('a station', input, STATION_KEYS, '{ mean: 52, scv: 0.5 }');
    const work = checkTime(ownTime(input));
    const { arrivals = false, orders = false } = input;
    for (const [field, flag] of Object.entries({ arrivals, orders }))
      if (typeof flag !== 'boolean') refuse(field, 'true or false', flag);
    if (arrivals && orders) throw new InputError('arrivals and orders contradict each other; give only one');
    const station = {
      name: String(input.name ?? `station ${position + 1}`),
      work,
      machines: checkMachines(input, work),
      ...checkFeeds(input.feeds, input.split),
      takesAny: checkChoice('takes', input.takes ?? 'all', ['any', 'all']) === 'any',
      needs: checkName('needs', input.needs),
      manual: checkManual(input.manual),
      shift: checkShiftName(input.shift),
      arrivals,
      orders,
      byProduct: checkByProduct(input, work),
      ...checkNumbers(input.yield === undefined ? input : { ...input, scrap: scrapOf(input) }),
    };
    if (!isMachine(station)) refuseMachineFields(station);
    return input.perPack === undefined ? station : unpacked(station, input.perPack);
  });
}

/** Gamma times add up to a gamma time, so those of a pack's parts have its mean and its variance. */
function unpacked(station: Station, perPack: number): Station {
  const count = checkWhole('perPack', perPack, 1, LINE_LIMITS.batch);
  if (count === 1) return station;
  if (station.batch > 1)
    throw new InputError('batch and perPack both say how many parts a time is for; give only one');
  const ofPart = onceEach((time) => {
    const { mean, scv } = momentsOf(time);
    return checkTime({ mean: mean / count, scv: scv * count, ...(scv > 0 && { distribution: 'gamma' }) });
  });
  return {
    ...station,
    work: ofPart(station.work),
    machines: station.machines.map((machine) => ({ ...machine, work: ofPart(machine.work) })),
    manual: station.manual && ofPart(station.manual),
  };
}

/** Its own time as it was given, which may be that of a pack. */
export function givenWork(input: StationInput): Time {
  return checkTime(ownTime(input));
}

export function writeStation(input: StationInput, position: number): WrittenStation {
  const { name, scrap } = checkStation(input, position);
  const work = givenWork(input);
  const dropped: string[] = [...TIME_KEYS, 'yield', ...(input.mttr === 0 ? ['mtbf', 'mttr'] : [])];
  const others = Object.entries(input).filter(
    ([key, value]) => value !== undefined && !dropped.includes(key),
  );
  return { name, ...writeTime(work), ...Object.fromEntries(others), ...(scrap > 0 && { scrap }) };
}

/** A station may leave its mean to its machines, if each gives one, and its spread likewise. The first stands for it. */
function ownTime(input: StationInput): TimeInput {
  const hasMean = (time: TimeInput): boolean => MEAN_KEYS.some((key) => time?.[key] !== undefined);
  const { machines, byProduct } = input;
  if (hasMean(input) || byProduct || !Array.isArray(machines) || !machines.every(hasMean)) return input;
  if (input.sd !== undefined || machines.length === 0) return input;
  if (!reshapes(input) && machines.every(reshapes)) return machines[0];
  const plain: TimeInput | undefined = machines.find(({ mean, rate }) => mean ?? rate);
  return {
    ...input,
    mean: checkTime(plain ? { mean: plain.mean, rate: plain.rate, scv: 0 } : machines[0]).mean,
  };
}

function checkMachines(input: StationInput, work: Time): Machine[] {
  const { machines = 1, mtbf, mttr, stops } = input;
  if (!Array.isArray(machines)) {
    const count = checkWhole('machines', machines, 1, LINE_LIMITS.machines);
    return [{ count, work, slowness: 1, stops: checkStops(input, work.mean) }];
  }
  checkWhole('the number of machines', machines.length, 1, LINE_LIMITS.machines);
  const groups = new Map<string, Machine>();
  for (const [index, entry] of (machines as MachineInput[]).entries()) {
    within(`machine ${index + 1}`, () => {
      checkFields('a machine', entry, MACHINE_KEYS, '{ mean: 52 }');
      const { name, ...fields } = entry;
      const key = JSON.stringify(fields);
      const group = groups.get(key) ?? checkMachine({ mtbf, mttr, stops, ...withoutUndefined(fields) }, work);
      groups.set(key, { ...group, count: group.count + 1 });
    });
  }
  return [...groups.values()];
}

function checkMachine(entry: MachineInput, stationWork: Time): Machine {
  const hasOwnShape = reshapes(entry);
  const work = hasOwnShape ? checkTime(changeTime(stationWork, entry)) : stationWork;
  const slowness = hasOwnShape
    ? 1
    : checkTime({ mean: entry.rate ? undefined : stationWork.mean, ...entry, scv: 0 }).mean /
      stationWork.mean;
  return { count: 0, work, slowness, stops: checkStops(entry, work.mean * slowness) };
}

function checkName(field: string, name: unknown): string | null {
  if (name === undefined) return null;
  return isName(name) ? String(name) : refuse(field, 'a name', name);
}

function checkManual(manual: StationInput['manual']): Time | null {
  if (manual === undefined) return null;
  if (typeof manual !== 'object') return checkTime({ mean: manual, scv: 0 }, 'manual');
  return within('manual', () => {
    checkFields('it', manual, TIME_KEYS, '{ mean: 12, cv: 0.2 }');
    return checkTime(manual);
  });
}

function scrapOf({ scrap, yield: good }: StationInput): number | undefined {
  if (good === undefined) return scrap;
  if (!(typeof good === 'number' && good > 0 && good <= 1))
    refuse('yield', 'above 0 and at most 100%, such as 97% or 0.97', good);
  if (scrap !== undefined && !(Math.abs(scrap + good - 1) <= YIELD_ROUNDING))
    throw new InputError(
      'scrap and yield contradict each other, since they must add up to 100%; give only one',
    );
  return scrap ?? Number((1 - good).toFixed(15));
}

function checkByProduct({ byProduct = {} }: StationInput, { mean }: Time): Station['byProduct'] {
  if (typeof byProduct !== 'object' || byProduct === null || Array.isArray(byProduct))
    refuse('byProduct', 'a mean for each of some products, such as { B: 62 }', byProduct);
  return Object.entries(byProduct).map(([product, time]) => [
    product,
    checkDuration(`byProduct ${showValue(product)}`, time) / mean,
  ]);
}

function refuseMachineFields(station: Station): void {
  const [field] = [
    ...numbersInUse(station).filter((key) => station.orders || !/^(transit|lot|scrap)$/.test(key)),
    ...(['needs', 'manual'] as const).filter((key) => station[key] !== null),
    ...(station.orders && station.feeds ? ['feeds'] : []),
    ...(machineCount(station) > 1 ? ['machines'] : []),
    ...(station.machines[0].stops.length > 0 ? ['stops'] : []),
    ...(station.byProduct.length > 0 ? ['byProduct'] : []),
  ];
  if (field)
    throw new InputError(
      `${station.orders ? 'orders' : 'arrivals'} are no machine, so they cannot have ${field}; give that to a station ${station.orders ? 'before' : 'after'} them`,
    );
}
