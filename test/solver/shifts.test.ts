import { expect, test } from 'vitest';
import { evaluate } from '../../src/solver/index.js';
import { checkLine } from '../../src/solver/model/check-line.js';
import { checkShiftTimes } from '../../src/solver/model/shifts.js';
import { studyYaml } from '../../src/study/write.js';
import { draftOf } from '../../src/ui/draft/from-study.js';
import { removePart, rename } from '../../src/ui/draft/names.js';
import { loadLayout } from '../../src/ui/engine/load.js';
import { expectRefusal, read } from '../support/reading.js';

const WEEK = 7 * 86_400;
const minute = (name, more = {}) => ({ name, mean: 60, scv: 0, ...more });
const perWeek = (line) => WEEK * evaluate(line).throughput;

test.each([
  ['Mon-Fri 22:00-02:00, 02:30-06:00', 'Mon-Fri 22:00-24:00; Tue-Sat 00:00-02:00, 02:30-06:00'],
  ['Sun 22:00-01:00, 01:15-03:00, 03:30-06:00', 'Sun 22:00-24:00; Mon 00:00-01:00, 01:15-03:00, 03:30-06:00'],
  ['Fri 14:00-21:00, 22:00-02:00; 03:00-06:00', 'Fri 14:00-21:00, 22:00-24:00; Sat 00:00-02:00, 03:00-06:00'],
  ['Mon 22:00-02:00; Wed 03:00-06:00', 'Mon 22:00-24:00; Tue 00:00-02:00; Wed 03:00-06:00'],
  ['Mon 14:00-22:00, 06:00-14:00', 'Mon 06:00-22:00'],
  ['Mon 16:00-00:00, 08:00-16:00', 'Mon 08:00-24:00'],
  ['22:00-02:00, 02:30-06:00', '00:00-02:00, 02:30-06:00, 22:00-24:00'],
])('%s is %s', (text, plain) => expect(checkShiftTimes('s', text)).toEqual(checkShiftTimes('s', plain)));

test('five nights of seven and a half hours make 2,250 parts of a minute', () => {
  const stations = [
    minute('x', { shift: 'Mon-Fri 22:00-02:00, 02:30-06:00' }),
    minute('y', { shift: 'Mon-Fri 22:00-06:00' }),
  ];
  expect(perWeek({ stations, buffers: [0] })).toBeCloseTo(2250, 6);
});

const shifts = { early: 'Mon-Fri 06:00-14:00', late: 'Mon-Fri 13:00-22:00', dawn: '05:00-07:00' };

test.each([
  [['early'], 40],
  [['early', 'late'], 80],
  [['dawn', 'early'], 5 * 9 + 2 * 2],
  [['early', 'Sat 06:00-12:00'], 46],
  ['early + late', 80],
])('the list %j is open for %d hours of a week', (shift, hours) => {
  expect(perWeek({ stations: [minute('a')], shifts, shift })).toBeCloseTo(60 * hours, 6);
  expect(perWeek({ stations: [minute('a', { shift })], shifts })).toBeCloseTo(60 * hours, 6);
});

test('a list uses its shifts, in any order', () => {
  const stations = [
    minute('a', { needs: 'op', shift: ['early', 'late'] }),
    minute('b', { needs: 'op', shift: ['late', 'early'] }),
  ];
  const line = checkLine({ stations, shifts, resources: { op: { count: 1 } } });
  expect(line.shifts).toHaveLength(1);
  expect(line.warnings).toEqual([expect.stringMatching(/^the shift dawn has no effect/)]);
});

test.each([
  [['early', 'night'], /unknown shift "night"/],
  [[], /a list of names/],
  [['early', 'odd'], /too unlike/],
])('the list %j is refused', (shift, message) => {
  const odd = { period: 100_003, open: [[0, 50_000]] };
  expect(() => checkLine({ stations: [minute('a')], shifts: { ...shifts, odd }, shift })).toThrow(message);
});

const STUDY = `
shifts: { early: "Mon-Fri 06:00-14:00", late: "Mon-Fri 14:00-22:00" }
shift: [early, late]
stations: [{ name: a, mean: 60s, cv: 0 }, { name: b, mean: 60s, cv: 0, shift: [late, early] }]
buffers: [0]
`;

test('a list survives being stored, written and edited in the workbench', async () => {
  const study = await read('lists.yaml', STUDY);
  const written = await read('written.yaml', studyYaml(JSON.parse(JSON.stringify(study)), []));
  expect(perWeek(written)).toBeCloseTo(4800, 6);
  const draft = draftOf(study);
  rename(draft, draft.shifts[1], 'evening', () => {});
  expect(perWeek(await loadLayout(draft))).toBeCloseTo(4800, 6);
  removePart(draft, draft.shifts, 0, () => {});
  expect(perWeek(await loadLayout(draft))).toBeCloseTo(2400, 6);
});

test('set, vary and options take a list for a shift, and for nothing else', async () => {
  const study = await read(
    'changes.yaml',
    `${STUDY}set: { b.shift: [early] }
vary: { shift: [early, [early, late]] }
options: [{ name: both, set: { b.shift: [early, late] }, cost: 1 }]
search: { budget: 2 }`,
  );
  expect(study.stations[1].shift).toBe('early');
  expect(study.vary[0].values).toEqual(['early', 'early + late']);
  expect(study.options[0].set[0].values).toEqual(['early + late']);
  await expectRefusal(read('other.yaml', `${STUDY}set: { b.mean: [50s, 60s] }`), /a value/);
});
