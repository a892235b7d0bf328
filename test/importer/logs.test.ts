import { expect, test } from 'vitest';
import { newFile } from '../support/files.js';
import { expectRefusal, read } from '../support/reading.js';

const stamp = (seconds) => new Date(Date.UTC(2026, 0, 15, 8) + 1000 * seconds).toISOString().slice(0, 19);
/** Four parts, ten minutes apart. `rowsOf` gives the rows of one, from its number and its first instant. */
const log = (header, rowsOf, flags) =>
  read('log.csv', [header, ...[0, 1, 2, 3].flatMap((part) => rowsOf(part, 600 * part))].join('\n'), flags);
const span = (start, seconds) => `${stamp(start)},${stamp(start + seconds)}`;
const twoSteps =
  (extra = () => '') =>
  (_, at) => [`saw,${span(at, 60)}${extra(60)}`, `mill,${span(at + 60, 120)}${extra(120)}`];
const meansOf = ({ stations }) => stations.map(({ name, mean }) => [name, mean]);
const MEANS = [
  ['saw', 60],
  ['mill', 120],
];

test.each([
  'Activity,Start Timestamp,Complete Timestamp',
  'process_step,time_in,time_out',
  'Arbeitsgang,Beginn,Ende',
  'Work Center,Track In,Track Out',
  '工序,开始时间,结束时间',
])('a log headed %s', async (header) => expect(meansOf(await log(header, twoSteps()))).toEqual(MEANS));

test("a row's time is shared among its parts, the rejected ones too", async () => {
  const study = await log(
    'Step,Start,End,Qty Completed,Qty Rejected',
    twoSteps((time) => (time === 60 ? ',6,0' : ',3,1')),
  );
  expect(study.stations).toMatchObject([{ mean: 10 }, { mean: 30, scrap: 0.25 }]);
});

test('the machines of a step work side by side, and steps are not pooled', async () => {
  const { stations } = await log('Operation,Machine,Start,End', (part, at) => [
    `saw,S1,${span(at, 60)}`,
    `mill,M${part % 2},${span(at + 60, 120)}`,
  ]);
  expect(stations).toMatchObject([
    { name: 'saw', mean: 60 },
    { name: 'mill', mean: 120, machines: 2 },
  ]);
});

test('times that overlap on one machine are asked about', async () => {
  const rowsOf = (_, at) => [`saw,${span(at, 60)}`, `oven,${span(at + 60, 1800)}`];
  await expectRefusal(log('Step,Start,End', rowsOf), /parts in work at a time at "oven"/);
  expect((await log('Step,Start,End', rowsOf, { set: { 'oven.machines': 3 } })).stations[1].machines).toBe(3);
});

test('open jobs are skipped and counted, and a buffer column is used', async () => {
  const study = await log('Step,Start,End,Buffer', (part, at) => [
    `saw,${span(at, 60)},5`,
    part === 3 ? `mill,${stamp(at + 60)},,` : `mill,${span(at + 60, 120)},`,
  ]);
  expect([meansOf(study), study.buffers, study.notices]).toEqual([
    MEANS,
    [5],
    expect.stringContaining('1 open row'),
  ]);
});

test('timestamps tell the unit of a bare duration', async () => {
  const study = await log(
    'Step,Start,End,Duration',
    twoSteps((time) => `,${time / 60}`),
  );
  expect([meansOf(study), study.notices]).toEqual([MEANS, expect.stringContaining('in min')]);
});

test('a duration that disagrees with its timestamps is asked about', async () => {
  const header = 'Step,Start,End,Duration (s)';
  const rowsOf = twoSteps((time) => `,${time / 4}`);
  await expectRefusal(log(header, rowsOf), /disagree in . of 8 rows: row 3 has "30" for 120 s/);
  expect(meansOf(await log(header, rowsOf, { map: { 'Duration (s)': 'ignore' } }))).toEqual(MEANS);
  expect((await log(header, rowsOf, { map: { 'Duration (s)': 'duration' } })).stations[0].mean).toBe(15);
});

const DOWNTIME = [
  'Machine,Start,End,Cause',
  `mill,${span(0, 100)},jam`,
  `mill,${span(4000, 300)},jam`,
  `mill,${span(9400, 600)},spindle`,
].join('\n');
const withDowntime = (text, flags) =>
  read('line.csv', 'name,mean (s),cv\nsaw,50,0\nmill,60,0', {
    downtime: newFile('down.csv', text),
    ...flags,
  });

test('a log of down time gives a stop for each cause, with its repairs as samples', async () => {
  // The mill is up for 9000 of the 10000 seconds.
  expect((await withDowntime(DOWNTIME)).stations.map(({ stops }) => stops)).toEqual([
    undefined,
    [
      { name: 'jam', clock: 'elapsed', mtbf: 4500, samples: [100, 300] },
      { name: 'spindle', clock: 'elapsed', mtbf: 9000, mttr: 600 },
    ],
  ]);
  expect(
    (await withDowntime('', { downtime: { file: newFile('a.csv', DOWNTIME), covers: '10h' } })).stations[1]
      .stops[1].mtbf,
  ).toBe(35_000);
});

test('a log of down time is not taken for one of work, nor its machines for others', async () => {
  await expectRefusal(read('down.csv', DOWNTIME), /--downtime/);
  await expectRefusal(withDowntime(DOWNTIME.replaceAll('mill', 'CNC 4')), /no station is named "CNC 4"/);
});

test('a start and a duration tell what a log of down time covers', async () => {
  const text = `machine_id,start_time,minutes\nmill,${stamp(0)},5\nmill,${stamp(9300)},5`;
  expect((await withDowntime(text)).stations[1].stops).toMatchObject([{ mtbf: 4500, samples: [300, 300] }]);
});

test('an unknown word for the step is asked about', async () => {
  const header = 'when,leg,time_s,angle';
  const rowsOf = (part, at) => [`${stamp(at)},saw,60,${part}.5`, `${stamp(at)},mill,120,7`];
  await expectRefusal(log(header, rowsOf), /--map leg=name/);
  const study = await log(header, rowsOf, { map: { leg: 'name' } });
  expect([meansOf(study), study.timeUnit]).toEqual([MEANS, 'seconds']);
});

test('rows for the start and the end of a visit are joined, and one of unknown meaning is asked about', async () => {
  const events = (...more) =>
    log('case,activity,lifecycle,timestamp,value', (part, at) =>
      ['start', ...more, 'complete'].map(
        (event, i, all) => `${part},saw,${event},${stamp(at + (60 * i) / (all.length - 1))},7`,
      ),
    );
  expect(meansOf(await events())).toEqual([['saw', 60]]);
  await expectRefusal(events('zorp'), /the event "zorp" has no known meaning/);
});

test('a machine with a single row is still a machine', async () => {
  const { stations } = await log('Step,Machine,Start,End,Qty', (part, at) => [
    `mill,M${part},${span(at, 120)},2`,
  ]);
  expect(stations).toMatchObject([{ mean: 60, machines: 4 }]);
});
