import { describe, expect, test } from 'vitest';
import { newFile, newFolder } from '../support/files.js';
import { imported, meanOf } from '../support/inspecting.js';
import { stamp } from '../support/logs.js';
import { read, readRows } from '../support/reading.js';

// Sound files that resemble faulty ones. Each is read as it stands, with no question and no warning.

const HOUR = 3600;
const DAY = 24 * HOUR;
const CYCLE = 167;
const count = (length) => [...Array(length).keys()];
const pad = (number, length) => String(number).padStart(length, '0');
const timesOf = ({ stations }) => stations.map((station) => [station.name, meanOf(station)]);
/** So many seconds after midnight on Monday, 5 January 2026. */
const dated = (seconds) => new Date(Date.UTC(2026, 0, 5) + 1000 * seconds).toISOString().slice(0, 19);
const dateOf = (seconds) => dated(seconds).slice(0, 10);
const timeOf = (seconds) => dated(seconds).slice(11);

/** Every 167 s a part takes 141 s and then 83 s, between two hours of a day. */
const visits = (from, to) =>
  count(Math.floor(((to - from) * HOUR) / CYCLE)).flatMap((part) => {
    const start = from * HOUR + CYCLE * part;
    return [
      { part, station: 'saw', start, end: start + 141 },
      { part, station: 'mill', start: start + 141, end: start + 224 },
    ];
  });
const logOf = (all) => [
  'part,station,start,end',
  ...all.map(({ part, station, start, end }) => [part, station, dated(start), dated(end)].join()),
];

function expectPace(found) {
  expect(found).toMatchObject({ leftOut: [], stops: undefined, doubts: [] });
  expect(found.logged.elapsed / found.logged.made).toBeCloseTo(CYCLE, -1);
}

async function stopsOf(rows, flags = {}) {
  const downtime = newFile('stops.csv', rows.join('\n'));
  const { stations, doubts } = await readRows(['name,mean', 'saw,41s'], {
    downtime,
    covers: '400h',
    ...flags,
  });
  expect(doubts).toEqual([]);
  return Object.fromEntries(stations[0].stops.map(({ name, samples }) => [name, samples]));
}
const twelve = (seconds) => count(12).map(() => seconds);

describe('digits', () => {
  test.each(['cycle time', 'time'])('that are padded with zeros under %s are a number', async (header) => {
    const { stations } = await readRows([`station,${header}`, 'saw,00045', 'mill,00120']);
    expect(stations.map(({ mean }) => mean)).toEqual([45, 120]);
  });

  test('that count from 0000 are a number', async () => {
    const rows = count(20).map((part) => [part, 'saw', pad(100 * part, 4), pad(100 * part + 50, 4)].join());
    expect(timesOf(await imported(['part,station,start,end', ...rows], { timeUnit: 's' }))).toEqual([
      ['saw', 50],
    ]);
  });

  test('that keep to the twelve marks of a clock are hours and minutes', async () => {
    const packed = (seconds) => Number(timeOf(seconds).slice(0, 5).replace(':', ''));
    const rows = count(12).map((i) => ['saw', ...[0, 1200].map((lag) => packed(7 * HOUR + 2100 * i + lag))]);
    expect(await stopsOf(['machine,start,end', ...rows.map(String)])).toEqual({ stop: twelve(1200) });
  });
});

describe('beside times of day', () => {
  test.each([
    ['material', ({ part }) => 20_110_101 + (part % 3)],
    ['version', ({ station }) => (station === 'saw' ? '2.1.4' : '3.2.1')],
  ])('a %s is no date', async (header, cellOf) => {
    const rows = visits(6, 9).map((one) => [one.part, one.station, timeOf(one.end), cellOf(one)].join());
    const found = await imported([`part,station,timestamp,${header}`, ...rows]);
    expectPace(found);
    expect(timesOf(found)[1]).toEqual(['mill', 83]);
  });

  test('the date of a report is not that of the end', async () => {
    const rows = count(12).map((day) =>
      [dateOf(day * DAY), 'saw', '08:00', '08:20', dateOf((day + Number(day % 4 === 3)) * DAY)].join(),
    );
    expect(await stopsOf(['date,machine,start,end,reported on', ...rows])).toEqual({ stop: twelve(1200) });
  });

  test('stops with causes may begin just after midnight', async () => {
    const rows = count(12).map((hour) => `saw,${hour}:12,${hour}:32,jam`);
    expect(await stopsOf(['machine,start,end,reason', ...rows])).toEqual({ jam: twelve(1200) });
  });

  test('a lone "stop time" may be said to be a duration', async () => {
    const rows = ['machine,stop time', 'saw,5:20', 'saw,32:10'];
    await expect(stopsOf(rows)).rejects.toThrow('--map HEADER=duration');
    expect(await stopsOf(rows, { map: { 'stop time': 'duration (mm:ss)' } })).toEqual({ stop: [320, 1930] });
  });

  test('a stop may last from 12:50 to 1:10', async () => {
    expect(await stopsOf(['machine,start,end', 'saw,9:00,9:10', 'saw,12:50,1:10'])).toEqual({
      stop: [600, 1200],
    });
  });
});

describe('timestamps', () => {
  test('of a late shift may come before those of the early one', async () => {
    const all = visits(6, 22);
    const isLate = ({ start }) => Number(start >= 14 * HOUR);
    expectPace(await imported(logOf(all.toSorted((a, b) => isLate(b) - isLate(a)))));
  });

  test('of a line that never rests may be joined from two exports in the wrong order', async () => {
    const all = visits(0, 48);
    expectPace(await imported(logOf([...all.slice(300), ...all.slice(0, 300)])));
  });

  test('of a morning may be sorted by something else', async () => {
    expectPace(await imported(logOf(visits(2, 12.5).toSorted((a, b) => (a.part % 2) - (b.part % 2)))));
  });

  test.each(['6:00-14:00', '06:00-14:00'])('are not rivalled by a shift of %s', async (shift) => {
    const rows = visits(6, 9).map(({ part, station, end }) => [shift, part, station, dated(end)].join());
    expectPace(await imported(['shift,part,station,timestamp', ...rows]));
  });

  test('may begin with a German weekday', async () => {
    const rows = logOf(visits(6, 9)).map((row) => row.replaceAll('2026-01-05T', 'Mo. 05.01.2026 '));
    expectPace(await imported(rows));
  });
});

describe('in a log of parts', () => {
  test('a short test may be repeated at once', async () => {
    const rows = count(100).flatMap((part) =>
      [['saw', 0], ['test', 25], ...(part % 5 === 0 ? [['test', 50]] : [])].map(([station, lag]) =>
        [part, station, stamp(300 * part + Number(lag))].join(),
      ),
    );
    const { stations } = await imported(['part,station,timestamp', ...rows]);
    expect(stations[1].rework.value).toBeCloseTo(20 / 120, 2);
  });

  test.each(['', 'NOREAD', 'ERROR'])('a part named "%s" was made like any other', async (name) => {
    const lacksName = ({ part, station }) => part % 4 === 1 && (station === 'mill' || part % 8 === 1);
    const found = await imported(
      logOf(visits(6, 14).map((one) => (lacksName(one) ? { ...one, part: name } : one))),
    );
    expectPace(found);
    expect(found.stations.map(({ scrap, feeds }) => scrap ?? feeds)).toEqual([undefined, undefined]);
  });
});

describe('a counter that is read every 30 s, and counts a part each time,', () => {
  async function sawOf(header, readingsOf) {
    const rows = count(480).map((poll) => {
      const made = 110 * Math.floor(poll / 120) + Math.min(poll % 120, 110);
      return [stamp(30 * poll), 'saw', poll % 120 < 110 ? 'Running' : 'Fault', ...readingsOf(made)].join();
    });
    return (await imported([`timestamp,machine,state,${header}`, ...rows])).stations[0];
  }

  test('may stand still and catch up', async () => {
    const saw = await sawOf('counter', (made) => [made > 30 && made < 90 ? 30 : made]);
    expect(saw.mean.value).toBeCloseTo(30, 0);
  });

  test('may have a whole tray rejected at once', async () => {
    const rejectsOf = (made) => Math.floor(made / 20) + (made > 300 ? 38 : 0);
    const saw = await sawOf('good count,reject count', (made) => [made, rejectsOf(made)]);
    expect(saw.scrap.value).toBeCloseTo(60 / 500, 2);
  });
});

describe('in a log of down time', () => {
  const spells = (lag, cause) =>
    count(12).map((day) => ['saw', stamp(day * DAY + lag), stamp(day * DAY + lag + 1200), cause].join());
  const HEADER = 'machine,start,end,cause';

  test('the stops of machines that a flag counts may overlap', async () => {
    const rows = [HEADER, ...spells(0, 'jam'), ...spells(300, 'tool')];
    expect(await stopsOf(rows, { set: { 'saw.machines': 3 } })).toEqual({
      jam: twelve(1200),
      tool: twelve(1200),
    });
  });

  test('a start and a duration show an overlap too', async () => {
    const rows = count(12).flatMap((day) => [
      `saw,${stamp(day * DAY)},20,jam`,
      `saw,${stamp(day * DAY + 60)},19,guard`,
    ]);
    expect(await stopsOf(['machine,start,duration (min),cause', ...rows])).toEqual({ jam: twelve(1200) });
  });

  test('a wait may be named in several words, and a fault with one of them', async () => {
    const causes = ['Starved by upstream', 'Blocked - downstream full', 'Upstream sensor'];
    const rows = causes.flatMap((cause, i) => spells(i * HOUR, cause));
    expect(Object.keys(await stopsOf([HEADER, ...rows]))).toEqual(['Upstream sensor']);
  });
});

describe('a few long times', () => {
  test('are usual among repairs', async () => {
    const folder = newFolder();
    const times = count(40).map((i) => (i === 7 ? 300 : 2 + (i % 5)));
    newFile('repairs.csv', ['duration (min)', ...times].join('\n'), folder);
    const study = 'stations: [{ name: saw, mean: 50s, cv: 0, stops: [{ mtbf: 4h, samples: repairs.csv }] }]';
    expect((await read('a.yaml', study, {}, folder)).doubts).toEqual([]);
    const { stations } = await read('a.yaml', study, { silence: 'closed' }, folder);
    expect(stations[0].stops[0].samples).toContain(300 * 60);
  });

  test('are asked about where a register in tenths has overflowed', async () => {
    const rows = count(50).map((i) => `saw,${i % 25 === 3 ? 6553.5 : 49 + ((7 * i) % 3)}`);
    await expect(imported(['station,cycle time (s)', ...rows])).rejects.toThrow('stand for no reading');
  });
});

describe('a table is not doubted', () => {
  test.each([
    ['for a count of bolts', ['Load,50', 'Tighten 4x M8,58', 'Pack,52']],
    ['for a sum by chance', ['Load,10', 'Press,60', 'Deburr,20', 'Pack,30']],
    ['for its quick stations', ['Scan,2', 'Label,3', 'Mill,55', 'Turn,50', 'Mark,3']],
    ['for a column of units', ['Saw,50,s', 'Mill,1,min', 'Wash,0.9,min'], 'station,time,unit'],
    ['for feet', ["Saw,50,20'", "Mill,60,35'"], 'station,cycle time (s),conveyor'],
    [
      'for repairs of whole minutes',
      ['Saw,00:00:50,00:10:00,4', 'Mill,00:01:05,00:15:00,6'],
      'station,cycle time (mm:ss),mttr (mm:ss),mtbf (h)',
    ],
  ])('%s', async (_, rows, header = 'station,cycle time (s)') => {
    expect((await readRows([header, ...rows])).doubts).toEqual([]);
  });
});
