import { expect, test } from 'vitest';
import { loadStudy } from '../../src/study/load.js';
import { newFile, newFolder } from '../support/files.js';
import { expectNear } from '../support/lines.js';
import { changesOf, LINES, onCalendar, stamp, stateRows, visitsOf } from '../support/logs.js';
import { expectRefusal, read } from '../support/reading.js';

const VISITS = visitsOf(LINES.serial, 2000);
const CHANGES = changesOf(VISITS);
const NAMES = LINES.serial.stations.map(({ name }) => name);
const FLAGS = { buffers: [3, 1, 4], stations: NAMES };
const readLog = (rows, flags) => read('log.csv', rows.join('\n'), { ...FLAGS, ...flags });
const worded = (words, changes = CHANGES) =>
  changes.map((change) => ({ ...change, state: words[change.state] }));
const ofMachine = (name, changes = CHANGES) => changes.filter(({ station }) => station === name);

/** The stops are those that the simulator drew, and the times those of its line. */
function expectLine({ stations, logFit }, cause) {
  for (const [at, { name, mean, cv }] of LINES.serial.stations.entries()) {
    const stops = VISITS.flatMap((visit) => (visit.station === name ? visit.stops : []));
    const [{ name: named, mtbf, samples }] = stations[at].stops;
    expectNear(stations[at].mean, mean, 0.02);
    expectNear(Math.sqrt(stations[at].scv), cv, 0.2);
    expect([named, samples.length]).toEqual([cause, stops.length]);
    expectNear(mtbf, (2000 * mean) / stops.length, 0.03);
  }
  expect(logFit.fits).toBe(true);
}

test('changes of state give the line and its order, with a counter that is reset', async () => {
  const rows = stateRows(
    CHANGES.map((change) => ({ ...change, made: change.made - (change.made > 900 ? 900 : 0) })),
  );
  const found = await readLog(rows, { stations: undefined });
  expectLine(found, 'down');
  expect(found.notices).toContain('a counter fell or jumped 4 times');
});

test('so do spells, under an unknown header for the machine, with a cause beside them', async () => {
  const rows = NAMES.flatMap((name) =>
    ofMachine(name).flatMap(({ time, state, made }, i, own) =>
      own[i + 1]
        ? [
            [
              name,
              state,
              stamp(time),
              stamp(own[i + 1].time),
              own[i + 1].made - made,
              state === 'down' ? 'jam' : '',
            ].join(),
          ]
        : [],
    ),
  );
  expectLine(await readLog(['zorp,mode,from,to,pcs,reason', ...rows]), 'jam');
});

test("PackML's numbers are known, and other numbers are asked about", async () => {
  expectLine(await readLog(stateRows(worded({ running: 6, down: 11, starved: 5, blocked: 5 }))), 'Held');
  const rows = stateRows(worded({ running: 1, down: 2, starved: 3, blocked: 4 }));
  await expectRefusal(readLog(rows), /leaves 4 things open:\n +the state "1" has no known meaning/);
  expectLine(await readLog(rows, { state: { 1: 'running', 2: 'down', 3: 'starved', 4: 'blocked' } }), '2');
});

test('a word of unknown meaning is asked about, and a set-up is a counted stop', async () => {
  const rows = stateRows(worded({ running: 'Produktion', down: 'Zorp', starved: 'Mangel', blocked: 'Stau' }));
  await expectRefusal(readLog(rows), /the state "Zorp" has no known meaning/);
  const [{ everyParts, samples }] = (await readLog(rows, { state: { zorp: 'setup' } })).stations[3].stops;
  expect(everyParts).toBe(Math.round(2000 / samples.length));
});

test("MTConnect's lines are read from a file for each machine", async () => {
  const folder = newFolder();
  const changes = worded({ running: 'ACTIVE', down: 'INTERRUPTED', starved: 'READY', blocked: 'READY' });
  const files = NAMES.map((name) => {
    const lines = ofMachine(name, changes).flatMap(({ time, state, made }) =>
      [`PartCountAct|${made}|Xact|12.5`, `execution|${state}`].map(
        (items) => `${stamp(time).replace(' ', 'T')}Z|${items}`,
      ),
    );
    return newFile(`${name}.txt`, ['* PONG 10000', ...lines].join('\n'), folder);
  });
  expectLine(await loadStudy(files, FLAGS), 'INTERRUPTED');
});

test('a state and a count for each interval give the means', async () => {
  const rows = NAMES.flatMap((name) => {
    const ends = VISITS.filter(({ station }) => station === name).map(({ end }) => end);
    const own = ofMachine(name);
    return Array.from({ length: 3000 }, (_, tick) => {
      const time = 20 * tick;
      const state = own.findLast((change) => change.time <= 20 * tick)?.state ?? 'starved';
      return [stamp(time), name, state, ends.filter((end) => end > time - 20 && end <= time).length].join();
    });
  });
  const { stations } = await readLog(['time,machine,status,items', ...rows], { set: { '*.cv': 0.2 } });
  for (const [at, { mean }] of LINES.serial.stations.entries()) expectNear(stations[at].mean, mean, 0.03);
});

test('a night that is logged as a stop is a shift', async () => {
  const at = onCalendar([[6, 14]]);
  const nights = [1, 2, 3, 4].flatMap((day) =>
    NAMES.flatMap((name) => {
      const last = ofMachine(name).findLast(({ time }) => time < 28_800 * day);
      return [
        { ...last, time: 28_800 * day - 0.1, state: 'stopped' },
        { ...last, time: 28_800 * day },
      ];
    }),
  );
  const found = await readLog(
    stateRows(
      [...CHANGES, ...nights].sort((a, b) => a.time - b.time),
      at,
    ),
  );
  expect(Object.values(found.shifts)).toEqual(['06:00-14:00']);
  for (const [i, { mean }] of LINES.serial.stations.entries()) expectNear(found.stations[i].mean, mean, 0.02);
  expect(
    Math.max(...found.stations.flatMap(({ stops }) => stops.flatMap(({ samples = [] }) => samples))),
  ).toBeLessThan(3000);
  expect(found.logFit.fits).toBe(true);
});

test('the order is asked for where nothing bears it out, and machines side by side are not put in series', async () => {
  const plain = stateRows(worded({ running: 'run', down: 'fault', starved: 'idle', blocked: 'idle' }));
  await expectRefusal(readLog(plain, { stations: undefined }), /give it with --stations/);
  const lanes = stateRows(changesOf(visitsOf(LINES.turn, 1000)));
  await expectRefusal(readLog(lanes, { stations: undefined }), /do not seem to be in series/);
  const { stations } = await readLog(lanes, { stations: ['saw', 'left+right', 'pack'], buffers: [5, 3] });
  expect(stations[1].machines.map(({ mean }) => Math.round(mean / 15))).toEqual([6, 7]);
});
