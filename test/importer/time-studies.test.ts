import { expect, test } from 'vitest';
import { expectRefusal, read } from '../support/reading.js';

const study = (...rows) => read('study.csv', rows.join('\n'));
// By n − 1, the variances are 4 and 100.
const WANTED = [
  { name: 'saw', mean: 10, scv: expect.closeTo(0.04, 12) },
  { name: 'mill', mean: 20, scv: expect.closeTo(0.25, 12) },
];

test.each([
  ['across', ['Station,Obs 1,Obs 2,Obs 3', 'saw,8,10,12', 'mill,10,20,30']],
  ['across, in Spanish', ['Puesto,Tiempo 1,Tiempo 2,Tiempo 3', 'saw,8,10,12', 'mill,10,20,30']],
  ['across, under bare numbers', ['Element,1,2,3', 'saw,8,10,12', 'mill,10,20,30']],
  ['across, the last first', ['Obs 3,Obs 2,Obs 1,Station', '12,10,8,saw', '30,20,10,mill']],
  ['across, with gaps', ['Station,T1,T2,T3,T4', 'saw,8,,10,12', 'mill,10,20,30,-']],
  ['beside their average', ['Station,Trial 1,Trial 2,Trial 3,Average', 'saw,8,10,12,10', 'mill,10,20,30,20']],
  ['with a rating', ['Station,Obs 1,Obs 2,Obs 3,Rating', 'saw,10,12.5,15,80%', 'mill,8,16,24,125%']],
  ['down', ['Cycle,saw,mill', '1,8,10', '2,10,20', '3,12,30']],
  ['down, over their average', ['Obs,saw,mill', '1,8,10', '2,10,20', '3,12,30', 'Average,10,20']],
  ['down, with gaps', ['No,saw,mill', '1,8,10', '2,,20', '3,10,30', '4,12,']],
])('observations %s', async (_, rows) => expect((await study(...rows)).stations).toMatchObject(WANTED));

test('a unit in the headers holds for the readings', async () => {
  const { stations } = await study('Cycle,saw (min),mill (s)', '1,1,10', '2,2,20', '3,3,30');
  expect(stations).toMatchObject([
    { name: 'saw', mean: 120 },
    { name: 'mill', mean: 20 },
  ]);
});

test('an average that is not that of the readings is pointed out', async () => {
  const { notices } = await study('Station,Obs 1,Obs 2,Obs 3,Average', 'saw,8,10,12,14', 'mill,10,20,30,20');
  expect(notices).toMatch(/14/);
});

test('readings of a watch that ran on are refused', () =>
  expectRefusal(study('Element,1,2,3,4', 'saw,10,41,70,101', 'mill,30,60,91,120'), /clock|watch/));
