import { expect, test } from 'vitest';
import { inTwoLines } from '../../src/page/chart.js';
import { speedsTable } from '../../src/report/speeds.js';

test("the terminal's bars of speed start at zero", () => {
  const stations = [1, 1.2, 2].map((speed) => ({ name: 'a', speed, ofSlowest: speed }));
  const lengths = speedsTable({ stations }, null).rows.map((row) => row.at(-1).length);
  expect(lengths.map((length) => length / lengths[0])).toEqual([1, 1.2, 2]);
});

test("a station's name goes on in a second line before it is cut", () => {
  expect(inTwoLines('OP120 Hone bores', 16)).toBe('OP120 Hone bores');
  expect(inTwoLines('OP120 Hone bores', 12)).toBe('OP120 Hone\nbores');
  expect(inTwoLines('A Wärmebehandlung', 12)).toBe('A Wärmebehan\ndlung');
  expect(inTwoLines('Wärmebehandlungsofen hinten 2', 12)).toBe('Wärmebehandl\nungsofen … 2');
});
