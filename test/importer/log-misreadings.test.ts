import { describe, expect, test } from 'vitest';
import { imported, inspected, meanOf } from '../support/inspecting.js';
import { MONDAY, stamp } from '../support/logs.js';
import { readRows } from '../support/reading.js';

// Logs whose headers mislead, or that hold more than one run of a line.

const count = (length) => [...Array(length).keys()];
const timesOf = ({ stations }) => stations.map((station) => [station.name, meanOf(station)]);
const codesOf = ({ doubts }) => doubts.map(({ code }) => code);
const TIMES = [
  ['1', 30],
  ['2', 20],
];

/** Parts come `every` so many seconds. `rowsOf` gives the rows of a visit. */
const visits = (parts, every, rowsOf) =>
  count(parts).flatMap((part) => [
    ...rowsOf({ part, station: 1, start: every * part, end: every * part + 30 }),
    ...rowsOf({ part, station: 2, start: every * part + 30, end: every * part + 50 }),
  ]);

describe('events', () => {
  test('under a header for steps, they are not the stations that another column names', async () => {
    const rows = visits(12, 40, ({ part, station, start, end }) =>
      Object.entries({ LOAD: start, CLAMP: start + 4, UNLOAD: end }).map(([event, time]) =>
        [stamp(time), station, part, event].join(),
      ),
    );
    const log = ['time,station_id,part_id,activity', ...rows];
    expect((await inspected(log)).questions).toMatchObject([{ data: { value: 'CLAMP' } }]);
    expect(timesOf(await imported(log, { event: { CLAMP: 'ignore' } }))).toEqual(TIMES);
  });

  test('nor are they in unknown words, which each part goes through at each station', async () => {
    const rows = visits(12, 40, ({ part, station, start, end }) =>
      Object.entries({ zorp: start, blip: end }).map(([event, time]) =>
        [stamp(time), station, part, event].join(),
      ),
    );
    const log = ['time,station_id,part_id,activity', ...rows];
    expect((await inspected(log)).questions.map(({ data }) => data.value)).toEqual(['zorp', 'blip']);
    expect(timesOf(await imported(log, { event: { zorp: 'start', blip: 'end' } }))).toEqual(TIMES);
  });

  test.each([
    [' ', '000000'],
    ['    ', '000000000'],
  ])('s after a number and %j is a start, beside Unix time with %s', async (gap, zeros) => {
    const rows = visits(12, 40, ({ part, station, start, end }) =>
      Object.entries({ s: start, f: end }).map(([event, time]) =>
        [`${MONDAY + time}${zeros}`, station, part, event].join(gap),
      ),
    );
    expect(timesOf(await imported(['time activity id type', ...rows]))).toEqual(TIMES);
  });

  test('beside plain numbers as time, they lead to the column of the stations', async () => {
    const rows = visits(12, 50, ({ part, station, start, end }) => [
      [start, station, part, 'job start'].join(),
      [end, station, part, 'job finish'].join(),
    ]);
    const log = ['t,num_station,num_job,event_type', ...rows];
    const [[{ key, value }]] = (await inspected(log)).questions[0].answers;
    expect(timesOf(await imported(log, { map: { [key]: value } }))).toEqual(TIMES);
  });
});

test('scans of a line that mostly waits for parts carry a warning', async () => {
  const scans = (every) => [
    'part,station,timestamp',
    ...visits(60, every, ({ part, station, end }) => [[part, station, stamp(end + (part % 7) / 10)].join()]),
  ];
  expect(codesOf(await imported(scans(600)))).toEqual(['paced-by-arrivals']);
  expect(codesOf(await imported(scans(19)))).toEqual([]);
});

describe('several runs on one clock', () => {
  const runs = (rowsOf) => count(3).flatMap((run) => rowsOf(run).map((row) => `${run},${row}`));
  const ofParts = (days) =>
    runs((run) =>
      visits(12, 40, ({ part, station, start, end }) => [
        [part, station, stamp(days * run + start), stamp(days * run + end)].join(),
      ]),
    );
  const ofStates = runs(() =>
    count(12).flatMap((i) => [`1,busy,${40 * i},${40 * i + 30},1`, `1,idle,${40 * i + 30},${40 * i + 40},0`]),
  );

  test.each([
    [['seed,part,station,start,end', ...ofParts(0)], TIMES],
    [['seed,station,state,start (s),end (s),count', ...ofStates], TIMES.slice(0, 1)],
  ])('are asked about: %#', async (log, times) => {
    const [[{ flag, key, value }]] = (await inspected(log)).questions[0].answers;
    expect(timesOf(await imported(log, { [flag]: { [key]: value } }))).toEqual(times);
  });

  test('are not days on which the numbers of the parts begin again', async () => {
    expect((await inspected(['seed,part,station,start,end', ...ofParts(86_400)])).questions).toEqual([]);
  });
});

test('parts that were timed one by one are read, with a warning', async () => {
  const rows = visits(8, 50, ({ part, station, start, end }) => [
    [part, station, stamp(start), stamp(end)].join(),
  ]);
  const found = await imported(['part,station,start,end', ...rows]);
  expect([timesOf(found), codesOf(found)]).toEqual([TIMES, ['one-at-a-time']]);
});

test('whatever is off is time off, with a warning, but an emergency stop is a stop', async () => {
  const rows = count(60).flatMap((i) => [
    `${stamp(150 * i)},m1,Running,${2 * i}`,
    `${stamp(150 * i + 100)},m1,${i % 2 ? 'Conveyor off' : 'Not-Aus'},${2 * i + 2}`,
  ]);
  const found = await imported(['timestamp,machine,state,counter', ...rows]);
  expect(found.notices).toContain('"Not-Aus" as stops; "Conveyor off" as time off');
  expect(codesOf(found)).toEqual(['taken-as-off']);
});

test('times that begin in a queue carry a warning, also once the machines are given', async () => {
  // Parts come every 20 s to one machine that takes 30 s.
  const rows = count(80).flatMap((part) => [
    [part, 'feed', stamp(20 * part), stamp(20 * part + 20)].join(),
    [part, 'press', stamp(20 * part + 20), stamp(30 * part + 50)].join(),
  ]);
  const study = await readRows(['part,station,start,end', ...rows], {
    set: { 'press.machines': 1 },
    buffers: [3],
  });
  expect(codesOf(study)).toContain('times-hold-waits');
});
