import { expect, test } from 'vitest';
import { loadStudy } from '../../src/study/load.js';
import { scenariosOf } from '../../src/study/scenarios.js';
import { newFile, newFolder } from '../support/files.js';
import { expectRefusal, read } from '../support/reading.js';

const TABLE = 'Station,CT (s),CV,Uptime,Capacity\nsaw,50,0.5,100%,1\nmill,70,,90%,2\n';
const map = { Capacity: 'machines' };

test('all that is open is told at once', async () => {
  const error = await read('a.csv', TABLE).catch((thrown) => thrown);
  expect(error.flags).toEqual(['--map', 'Capacity=FIELD', '--set', '*.cv=NUMBER', '--set', '*.mttr=TIME']);
  expect(error.message).toMatch(/--vary 'mill.cv=0,0.3,1'|--vary mill.cv=0,0.3,1/);
});

test('* fills what is missing, and a name replaces what is there', async () => {
  const set = { '*.cv': 0.2, '*.mttr': '5min', 'saw.mean': '1min', pallets: 7 };
  const { stations, pallets } = await read('a.csv', TABLE, { map, set });
  expect([stations, pallets]).toEqual([
    [
      { name: 'saw', mean: 60, scv: 0.25, machines: 1 },
      {
        name: 'mill',
        mean: 70,
        scv: expect.closeTo(0.04, 12),
        machines: 2,
        mtbf: expect.closeTo(2700, 6),
        mttr: 300,
      },
    ],
    7,
  ]);
});

test('a field may come from vary alone, and a repair that varies keeps the availability', async () => {
  const study = await read('a.csv', TABLE, { map, vary: { 'mill.cv': [0, 1], '*.mttr': ['1min', '10min'] } });
  const mills = scenariosOf(study).map(({ line }) => line.stations[1].machines[0]);
  expect(
    mills.map(({ work, stops: [{ every, length }] }) => [work.scv, Math.round(every), length.mean]),
  ).toEqual([
    [0, 540, 60],
    [0, 5400, 600],
    [1, 540, 60],
    [1, 5400, 600],
  ]);
});

test('a study may point at a table, and flags win over its keys', async () => {
  const folder = newFolder();
  newFile('plant.csv', TABLE, folder);
  const study =
    'stations: plant.csv\nmap: { Capacity: batch }\nset: { "*.cv": 1, "*.mttr": 1min }\nbuffers: [4]\n';
  const file = newFile('a.yaml', study, folder);
  expect((await loadStudy(file)).stations[1]).toMatchObject({ batch: 2, scv: 1, mttr: 60 });
  expect((await loadStudy(file, { map, set: { '*.cv': 0 } })).stations[1]).toMatchObject({
    machines: 2,
    scv: 0,
  });
});

test.each([
  [{ 'lathe.cv': 1 }, /lathe/],
  [{ 'mill.colour': 1 }, /colour/],
  [{ 'mill.cv': 'high' }, /cv must be/],
  [{ pallets: 'many' }, /pallets/],
])('refuses the setting %j', (set, message) =>
  expectRefusal(read('a.csv', 'name,mean,scv\nsaw,1,1\nmill,1,1', { set }), message),
);

test('a near miss gets a suggestion, and a far one none', async () => {
  const withKey = (key) =>
    loadStudy({ stations: [{ mean: 1, scv: 1, [key]: 2 }] }).catch(({ message }) => message);
  expect(await withKey('machnes')).toContain('did you mean "machines"');
  expect(await withKey('capacity')).not.toMatch(/did you mean/i);
});

test('a buffer for a line of one station is refused with that cause', async () => {
  const study = { stations: [{ name: 'saw', mean: 1, cv: 1 }], set: { '*.buffer': 3 } };
  await expect(loadStudy(study)).rejects.toThrow(/the line was read as one station/);
});

const THREE = ['saw', 'mill', 'wash'].map((name) => ({ name, mean: 1, cv: 1 }));

test('a buffer is set by any of its names, and on a link that set itself gives', async () => {
  const byAnotherName = await loadStudy({ stations: THREE }, { buffers: [1, 2], set: { 'mill.places': 7 } });
  expect(byAnotherName.buffers).toEqual([1, 7]);
  const set = { 'saw.wash.buffer': 7, 'saw.feeds': 'mill, wash 10%', 'wash.takes': 'any' };
  expect((await loadStudy({ stations: THREE, buffers: [1, 2, 3], set })).buffers).toEqual([1, 7, 3]);
});

test('* fills a missing repair time with a rate too', async () => {
  const study = { stations: [{ mean: 1, cv: 1, mtbf: 100 }], set: { '*.repairRate': 0.25 } };
  expect((await loadStudy(study)).stations[0]).toMatchObject({ mtbf: 100, mttr: 4 });
});
