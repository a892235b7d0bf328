import { describe, expect, test } from 'vitest';
import { loadStudy } from '../../src/study/load.js';
import { newFile, newFolder } from '../support/files.js';
import { imported, inspected, meanOf } from '../support/inspecting.js';
import { stamp } from '../support/logs.js';
import { read, readRows } from '../support/reading.js';

// Rows that a plant's systems write, and that are no work, no part or no stop.

const HOUR = 3600;
const CYCLE = 67;
const count = (length) => [...Array(length).keys()];
const timesOf = ({ stations }) => stations.map((station) => [station.name, meanOf(station)]);
const TIMES = [
  ['saw', 41],
  ['mill', 23],
];
/** Every 67 s a part takes 41 s and then 23 s. `rowsOf` gives the rows of a visit. */
const visits = (rowsOf) =>
  count(200).flatMap((part) =>
    [
      { part, station: 'saw', start: CYCLE * part, end: CYCLE * part + 41 },
      { part, station: 'mill', start: CYCLE * part + 41, end: CYCLE * part + 64 },
    ].flatMap(rowsOf),
  );
const cycleOf = ({ logged }) => logged.elapsed / logged.made;

describe('in a log of parts', () => {
  test.each([
    ['start', '0001-01-01 00:00:00'],
    ['start', '2000-01-01 00:00:00'],
    ['end', '2099-12-31 23:59:59'],
  ])('a placeholder for the %s, %s, is no time', async (field, placeholder) => {
    const rows = visits(({ part, station, start, end }) => {
      const ends = { start: stamp(start), end: stamp(end), ...(part === 77 && { [field]: placeholder }) };
      return [part, station, ends.start, ends.end].join();
    });
    const found = await imported(['part,station,start,end', ...rows]);
    expect(timesOf(found)).toEqual(TIMES);
    expect(found.notices).toContain('2 open rows');
  });

  test('a code that was not read is no part, and zeros before a code do not count', async () => {
    const rows = visits(({ part, station, start, end }) => {
      const code = station === 'saw' ? String(part).padStart(5, '0') : part;
      const isUnread = part % 20 === (station === 'saw' ? 5 : 15);
      return [isUnread ? 'NOREAD' : code, station, stamp(start), stamp(end)].join();
    });
    const found = await imported(['part,station,start,end', ...rows]);
    expect(timesOf(found)).toEqual(TIMES);
    expect(found.stations.map(({ feeds }) => feeds)).toEqual([undefined, undefined]);
    expect(found.leftOut).toEqual([]);
  });

  test('a second scan after a moment is no rework, and one after a cycle is', async () => {
    const scans = (lag) => [
      'part,station,timestamp',
      ...visits(({ part, station, end }) =>
        (station === 'mill' && part % 10 === 0 ? [end, end + lag] : [end]).map((time) =>
          [part, station, stamp(time)].join(),
        ),
      ),
    ];
    const doubled = await imported(scans(2));
    expect(doubled.stations[1].rework).toBeUndefined();
    expect(doubled.notices).toContain('20 doubled rows');
    expect(cycleOf(doubled)).toBeCloseTo(CYCLE, -0.5);
    expect((await imported(scans(23))).stations[1].rework.value).toBeCloseTo(20 / 220, 2);
  });

  test('of two columns that may name parts, the one that goes from station to station does', async () => {
    const rows = visits(({ part, station, start, end }) =>
      ['P-1', station, `RUN-${part}`, stamp(start), stamp(end), 1, part === 3 ? 'open' : 'complete'].join(),
    );
    const { mapping } = await inspected(['product_id,step_id,run_id,start,end,quantity,status', ...rows]);
    expect(mapping).toMatchObject({ as: 'parts', map: { run_id: 'part' } });
  });

  test('"start process time" is a start, and no duration', async () => {
    const rows = visits(({ part, station, start, end }) => [part, station, start, end].join());
    const found = await imported(['part,station,start_process_time_s,end_process_time_s', ...rows]);
    expect(timesOf(found)).toEqual(TIMES);
  });
});

describe('among rows that give only a time', () => {
  const withOdd = (header, odd) => [
    `station,${header}`,
    ...visits(({ part, station, start, end }) => [station, part % 50 === 9 ? odd : end - start].join()),
  ];

  test.each([
    ['a night', 'cycle time (s)', 16 * HOUR],
    ['a placeholder', 'cycle time', 9999],
  ])('%s is asked about', async (_, header, odd) => {
    const log = withOdd(header, odd);
    await expect(imported(log)).rejects.toThrow('4 visits to "saw" took over 30 times as long');
    expect(timesOf(await imported(log, { silence: 'closed' }))).toEqual(TIMES);
    expect(meanOf((await imported(log, { silence: 'stop' })).stations[0])).toBeCloseTo(
      (196 * 41 + 4 * odd) / 200,
    );
  });

  test('in a file of samples it is a warning', async () => {
    const folder = newFolder();
    newFile('times.csv', withOdd('cycle time (s)', 65_535).join('\n'), folder);
    const study = 'stations: [{ name: saw, samples: times.csv }]';
    expect((await read('a.yaml', study, {}, folder)).doubts).toMatchObject([{ code: 'spans-breaks' }]);
    expect((await read('a.yaml', study, { silence: 'closed' }, folder)).stations[0].mean).toBe(41);
  });

  test('a clock that the user names as the time keeps a warning, and no command comes with it filled in', async () => {
    const log = ['station,seen_h', ...visits(({ station, start }) => [station, start / HOUR].join())];
    expect((await inspected(log)).questions).toMatchObject([{ flags: ['--column', 'HEADER'] }]);
    expect((await imported(log, { column: 'seen_h' })).doubts).toMatchObject([{ code: 'taken-as-times' }]);
  });

  describe('with counts for a day', () => {
    const days = (header) => [
      `date,station,cycle time (s),${header},scrap qty`,
      ...count(20).flatMap((day) =>
        TIMES.map(([name, time]) =>
          [`2026-01-${10 + day}`, name, time, 400 + 100 * (day % 2), day % 2].join(),
        ),
      ),
    ];

    test.each([
      ['qty produced', 10 / 9000],
      ['good parts', 10 / 9010],
    ])('scrap is a share of %s, and not of the rows', async (header, share) => {
      await expect(imported(days(header))).rejects.toThrow(`"${header}" could change the answer`);
      const found = await imported(days(header), { map: { [header]: 'quantity' } });
      expect(timesOf(found)).toEqual(TIMES);
      expect(found.stations[0].scrap.value).toBeCloseTo(share, 12);
    });
  });
});

describe('in a log of states', () => {
  /** A machine works 41 s on each part. It then waits for 26 s, or after every other part for less than a second. */
  const changes = (readingOf) =>
    count(200).flatMap((part) => {
      const start = 108 * Math.floor(part / 2) + 41 * (part % 2);
      return [
        [stamp(start), 'saw', 'Running', readingOf(part)].join(),
        [stamp(start + 41), 'saw', 'Idle', readingOf(part + 1)].join(),
      ];
    });
  const meanIn = async (rows) =>
    (await imported(['timestamp,machine,state,counter', ...rows])).stations[0].mean.value;

  test.each([
    ['drops to 0 for a moment', (made) => (made === 77 ? 0 : 5000 + made)],
    ['shows its largest number for a moment', (made) => (made === 77 ? 65_535 : made)],
    ['is set to another number', (made) => (made < 77 ? made : 20_000 + made)],
    ['is corrected by one', (made) => 5000 + made - (made < 77 ? 0 : 2)],
  ])('a counter that %s counts no more parts for that', async (_, readingOf) => {
    expect(await meanIn(changes(readingOf))).toBeCloseTo(41, 0);
  });

  test('the newest row may come first, also of two in one second', async () => {
    expect(await meanIn(changes((made) => made).toReversed())).toBeCloseTo(41, 0);
  });
});

describe('in a log of down time', () => {
  /** Ten jams of 10 min, one every 10 h, and then a minute's stop that ends the hundredth hour. */
  const jams = count(10).map((turn) => [10 * HOUR * turn, 10 * HOUR * turn + 600, 'jam']);
  const last = [100 * HOUR - 60, 100 * HOUR, 'door'];
  const UP = 100 * HOUR - 6060;
  async function jamOf(others, flags = {}, station = 'saw,41s,1') {
    const rows = [...jams, last, ...others].map(([start, end, cause]) =>
      ['saw', stamp(start), stamp(end), cause].join(),
    );
    const downtime = newFile('stops.csv', ['machine,start,end,cause', ...rows].join('\n'));
    const { stations } = await readRows(['name,mean,machines', station], { downtime, ...flags });
    const [{ mtbf, mttr, samples }] = stations[0].stops;
    return { causes: stations[0].stops.map(({ name }) => name), mtbf, mttr: mttr ?? samples[0] };
  }
  const beside = (lag, length, cause) => jams.map(([start]) => [start + lag, start + lag + length, cause]);

  test('rows that overlap are one stop, unless the station has several machines', async () => {
    expect(await jamOf(jams)).toEqual({ causes: ['jam', 'door'], mtbf: UP / 10, mttr: 600 });
    expect(await jamOf(beside(300, 400, 'drive off'))).toEqual({
      causes: ['jam', 'door'],
      mtbf: (UP - 1000) / 10,
      mttr: 700,
    });
    expect((await jamOf(beside(600, 100, 'restart'))).causes).toEqual(['jam', 'restart', 'door']);
    expect((await jamOf(beside(300, 400, 'belt'), {}, 'saw,41s,2')).causes).toEqual(['jam', 'belt', 'door']);
  });

  test('short stops whose starts are cut to the same minute are not joined', async () => {
    const rows = count(6).map((turn) => `saw,2026-01-05 0${turn >> 1}:07,20,jam`);
    const downtime = newFile('stops.csv', ['machine,start,duration (s),cause', ...rows].join('\n'));
    const { stations } = await readRows(['name,mean', 'saw,41s'], { downtime, covers: '3h' });
    expect(stations[0].stops[0].samples).toEqual(Array(6).fill(20));
  });

  test('a wait is no stop, unless the user says so', async () => {
    const waits = beside(HOUR, 900, 'Starved');
    expect(await jamOf(waits)).toEqual({ causes: ['jam', 'door'], mtbf: UP / 10, mttr: 600 });
    expect((await jamOf(waits, { state: { Starved: 'down' } })).causes).toContain('Starved');
    expect((await jamOf(beside(HOUR, 900, 'Blocked nozzle'))).causes).toContain('Blocked nozzle');
  });

  test('time off is no stop, and no running time unless that is given', async () => {
    const off = beside(HOUR, 5 * HOUR, 'Not scheduled');
    expect(await jamOf(off)).toMatchObject({ causes: ['jam', 'door'], mtbf: (UP - 50 * HOUR) / 10 });
    expect((await jamOf(off, { covers: '50h' })).mtbf).toBe((UP - 50 * HOUR) / 10);
  });

  test('a length such as 0:10 is doubted, and the answer holds', async () => {
    const downtime = newFile('stops.csv', 'machine,duration,cause\nsaw,0:10,jam');
    const flags = { downtime, covers: '10h' };
    const { doubts } = await readRows(['name,mean', 'saw,41s'], flags);
    const [{ key, value }] = doubts[0].answers[1];
    const settled = await readRows(['name,mean', 'saw,41s'], { ...flags, map: { [key]: value } });
    expect([settled.stations[0].stops[0].mttr, settled.doubts]).toEqual([600, []]);
  });
});

test('files that differ in their decimal marks leave 1,234 open', async () => {
  const folder = newFolder();
  const files = [
    newFile('a.csv', 'station;time (s)\nsaw;1.5\nsaw;2.25', folder),
    newFile('b.csv', 'station;time (s)\nsaw;1,5\nsaw;2,125', folder),
  ];
  await expect(loadStudy(files)).rejects.toThrow('"2,125" can be 2.125 or 2125');
});
