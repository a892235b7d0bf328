import { expect, test } from 'vitest';
import { speedsTable } from '../../src/report/speeds.js';

test("the terminal's bars of speed start at zero", () => {
  const stations = [1, 1.2, 2].map((speed) => ({ name: 'a', speed, ofSlowest: speed }));
  const lengths = speedsTable({ stations }, null).rows.map((row) => row.at(-1).length);
  expect(lengths.map((length) => length / lengths[0])).toEqual([1, 1.2, 2]);
});
