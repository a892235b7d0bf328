import { checkLine } from '../solver/model/line.js';
import { routeOf } from '../solver/model/route.js';
import { checkStation, type Machine, machineCount, type Station } from '../solver/model/station.js';
import { NUMBER_FIELDS, NUMBER_KEYS, type NumberKey, numbersInUse } from '../solver/model/station-fields.js';
import { isPlainBreakdown, type Stop } from '../solver/model/stops.js';
import { isAssembly, isMerge } from '../solver/model/structure.js';
import { isSmoothed, samplerOf, type Time } from '../solver/model/time.js';
import type { Study } from '../study/types.js';
import { givenTime, plural, significant, type TimeUnit } from './format.js';
import { networkTables } from './network-tables.js';
import { sizeText } from './sizes.js';
import { type Table, withoutEmptyColumns } from './table.js';

// The line as it was understood, so that a misreading shows before any result does.

const MOST_PRODUCTS_LISTED = 12;

const share = (value: number): string => `${significant(100 * value, 3)}%`;

export function lineFacts({ pallets, repairers, products, sequence }: Study): string[] {
  const some = (items: readonly string[]): string =>
    items.slice(0, MOST_PRODUCTS_LISTED).join(' ') + (items.length > MOST_PRODUCTS_LISTED ? ' ...' : '');
  const shares = Object.entries(products ?? {}).map(([name, part]) => `${name} ${share(part)}`);
  const facts = [
    pallets && plural(pallets, 'pallet'),
    repairers && plural(repairers, 'repairer'),
    sequence ? `sequence ${some(sequence)}` : products && `products ${some(shares)}`,
  ];
  return facts.filter((fact) => typeof fact === 'string');
}

/** The stations, and then their stops unless each has no more than plain breakdowns. */
export function lineTables(study: Study): Table[] {
  const { buffers, timeUnit } = study;
  const [line, stations] = [checkLine(study), study.stations.map(checkStation)];
  const listsLinks =
    stations.some(({ feeds }) => feeds && (feeds.length > 1 || Object.keys(feeds[0]).length > 1)) ||
    !routeOf(line).isTree;
  const machines = stations.flatMap(namedMachines);
  const plain = machines.every(([, { stops }]) => stops.length <= 1 && stops.every(isPlainBreakdown));
  const stopRows = machines.flatMap(([name, { stops }]) =>
    stops.map((stop) => stopRow(name, stop, timeUnit)),
  );
  const anyParallel = stations.some((station) => machineCount(station) > 1);

  const machineCells = (
    { count, work, slowness, stops: [stop] }: Machine,
    { arrivals, orders }: Station,
  ): string[] => [
    arrivals ? 'arrivals' : orders ? 'orders' : anyParallel ? String(count) : '',
    givenTime(work.mean * slowness, timeUnit),
    significant(work.scv, 3),
    describeShape(work, timeUnit, slowness),
    ...(plain && stop ? [givenTime(stop.every, timeUnit), givenTime(stop.length.mean, timeUnit)] : ['', '']),
  ];
  const rows = stations.flatMap((station, position) => {
    const ofStation = [
      String(study.stations[position].perPack ?? ''),
      station.byProduct
        .map(([product, factor]) => `${product} ${givenTime(factor * station.work.mean, timeUnit)}`)
        .join(', '),
      ...NUMBER_KEYS.map((key) =>
        listsLinks && /^(transit|lot)$/.test(key) ? '' : numberCell(station, key, timeUnit),
      ),
      station.manual
        ? `${givenTime(station.manual.mean, timeUnit)}${station.manual.scv > 0 ? `, SCV ${significant(station.manual.scv, 3)}` : ''}`
        : '',
      station.needs ?? '',
      line.stations[position].shift ?? '',
      isMerge(line, position) ? 'any' : isAssembly(line, position) && listsLinks ? 'one of each' : '',
      ...(listsLinks
        ? ['', '']
        : [
            station.feeds?.[0].to ?? '',
            buffers?.[position] === undefined ? '' : sizeText(buffers[position], position, study.sizeUnit),
          ]),
    ];
    return namedMachines(station).map(([name, machine], index) => [
      name,
      ...machineCells(machine, station),
      ...(index === 0 ? ofStation : ofStation.map(() => '')),
    ]);
  });
  const numbers = NUMBER_KEYS.map((key) => key[0].toUpperCase() + key.slice(1));
  const tables = [
    {
      headings: [
        'Station',
        'Machines',
        'Mean',
        'SCV',
        'Times',
        'MTBF',
        'MTTR',
        'Per pack',
        'By product',
        ...numbers,
        'Manual',
        'Needs',
        'Shift',
        'Takes',
        'Feeds',
        'Buffer after',
      ],
      rows,
    },
    ...(plain ? [] : [{ headings: ['Station', 'Stop', 'After', 'Lasts', 'SCV', 'Times'], rows: stopRows }]),
  ];
  return [...tables, ...networkTables(line, study, listsLinks)].map(withoutEmptyColumns);
}

function namedMachines({ name, machines }: Station): [string, Machine][] {
  return machines.map((machine, index) => [machines.length > 1 ? `${name} (${index + 1})` : name, machine]);
}

function stopRow(station: string, { name, clock, every, gaps, length }: Stop, unit: TimeUnit): string[] {
  const after = clock === 'parts' ? plural(every, 'load') : `${givenTime(every, unit)} ${clock}`;
  return [
    station,
    name ?? '',
    gaps ? `${after}, ${describeShape(gaps, unit)}, SCV ${significant(gaps.scv, 3)}` : after,
    givenTime(length.mean, unit),
    significant(length.scv, 3),
    describeShape(length, unit),
  ];
}

function numberCell(station: Station, key: NumberKey, unit: TimeUnit): string {
  if (!numbersInUse(station).includes(key)) return '';
  const show = { time: (value: number) => givenTime(value, unit), chance: share, count: String };
  return show[NUMBER_FIELDS[key].kind](station[key]);
}

/** Names what is really drawn. */
function describeShape(given: Time, unit: TimeUnit, factor = 1): string {
  if (given.kind === 'samples')
    return `${isSmoothed(given) ? 'gamma from ' : ''}${plural(given.samples.length, 'sample')}`;
  if (given.kind === 'phaseType') return plural(given.phaseType.alpha.length, 'phase');
  const { draw, first, second } = samplerOf(given);
  if (draw === 'erlang') return second ? 'mixed erlang' : first === 1 ? 'exponential' : 'erlang';
  const { low, mode, high } = given as Partial<Record<'low' | 'mode' | 'high', number>>;
  const points = [low, mode, high].flatMap((point) =>
    point === undefined ? [] : givenTime(point * factor, unit),
  );
  return draw === 'constant' || points.length === 0 ? draw : `${draw} ${points.join(', ')}`;
}
