import { describe, expect, test } from 'vitest';
import { evaluate } from '../../src/index.js';
import { imported, meanOf } from '../support/inspecting.js';
import { readRows } from '../support/reading.js';

// Tables that can be read as they stand, and most likely mean something else. With constant times and no stops, a
// line makes what its slowest station does.

const HEADER = 'station,cycle time (s),remark';
const tableOf = (rows) => [HEADER, 'Saw,50', 'Wash,45', ...rows];
const perHour = (study) =>
  3600 * evaluate({ stations: study.stations, buffers: study.stations.slice(1).map(() => 40) }).throughput;

/** The flags of one answer, with 20 for a count. */
function flagsOf([{ flag, key, value }]) {
  return { [flag]: key ? { [key]: value === 'COUNT' ? 20 : value } : value };
}

describe('the slowest row is doubted, and the answer holds', () => {
  test.each([
    ['its name counts machines', ['Mill (x2),120'], 0, 3600 / 50],
    ['a remark tells of a batch', ['Oven,600,20 parts per load'], 1, 3600 / 50],
    ['it is far slower than the rest', ['Mill,60', 'Storage,7200'], 2, 3600 / 60],
    ['it takes as long as a dozen others', ['Mill,40', 'Oven,540'], 1, 3600 / 50],
    ['it is the sum of the rest', ['Mill,60', 'Line 4,155'], 0, 3600 / 60],
  ])('where %s', async (_, rows, answer, expected) => {
    const { doubts } = await readRows(tableOf(rows));
    expect(doubts).toMatchObject([{ code: 'slowest-row' }]);
    const settled = await readRows(tableOf(rows), flagsOf(doubts[0].answers[answer]));
    expect(settled.doubts).toEqual([]);
    expect(perHour(settled)).toBeCloseTo(expected, 0);
    expect((await readRows(tableOf(rows), flagsOf(doubts[0].answers.at(-1)))).doubts).toEqual([]);
  });

  test.each([
    ['OP20A', 'OP20B'],
    ['Grind left', 'Grind right'],
  ])('where it is one of %s and %s', async (...names) => {
    const table = tableOf(names.map((name) => `${name},120`));
    const { doubts } = await readRows(table);
    const settled = await readRows(table, { ...flagsOf(doubts[0].answers[0]), map: { station: 'machine' } });
    expect(settled.doubts).toEqual([]);
    expect(perHour(settled)).toBeCloseTo(3600 / 60, 0);
  });

  test('but not where like names have usual times, or the table counts its machines', async () => {
    expect((await readRows(tableOf(['Mill 1,60', 'Mill 2,58']))).doubts).toEqual([]);
    expect((await readRows(['station,mean,machines', 'Saw,5,1', 'Wash,4,1', 'Oven,90,20'])).doubts).toEqual(
      [],
    );
  });
});

test('a figure of the whole line under the stations is none of them', async () => {
  const figures = ['Takt time,70', 'Lead time (s),400', 'Kundentakt,75'];
  const { stations, notices } = await readRows(tableOf(figures));
  expect(stations.map(({ name }) => name)).toEqual(['Saw', 'Wash']);
  expect(notices).toContain('"Takt time"');
  const measured = ['station,seconds', ...[50, 52, 48, 50].map((time) => `Cycle time,${time}`)];
  expect(meanOf((await imported(measured, { as: 'times' })).stations[0])).toBe(50);
});

test.each([
  ['availability (%),mttr (s)', '0.9,60', { mtbf: 540 }],
  ['rating (%)', '1.1', { mean: 55 }],
])('shares of 1 under %s are asked about', async (header, cells, expected) => {
  const table = [`station,mean (s),${header}`, `Saw,50,${cells}`];
  const { questions } = await readRows(table).catch((error) => error);
  expect(questions).toMatchObject([{ text: expect.stringContaining('numbers near 1') }]);
  expect((await readRows(table, flagsOf(questions[0].answers[0]))).stations[0]).toMatchObject(expected);
});
