import { describe, expect, test } from 'vitest';
import { arrange } from '../../src/page/arrange/index.js';
import { linkLabels, stationBox } from '../../src/page/layout.js';
import { FRAMES } from '../../src/page/network.js';
import { piecesOf } from '../../src/page/pieces.js';
import { seededRandom } from '../../src/solver/numeric/random.js';
import { faultsOf, randomDrawnLine } from '../support/drawings.js';

const SEEDS = 150;

function draw(line, frame) {
  const layouts = [{ label: 'Today', colour: 'grey', buffers: line.links.map((_, link) => link % 13) }];
  const stations = line.stations.map((_, position) => stationBox(line, position));
  const { boxes, arrows } = piecesOf(line, stations, linkLabels(line, layouts, 12));
  return { arrows, drawing: arrange(boxes, arrows, frame) };
}

function serialLine(count) {
  const stations = Array.from({ length: count }, (_, i) => ({ name: `OP${i}`, mean: 60, machines: 1 }));
  const links = stations.slice(1).map((_, from) => ({ from, to: from + 1 }));
  return { stations, links, exits: [{ from: count - 1 }], loops: [], bottleneckIndex: 0, timeUnit: 's' };
}

describe.each(Object.keys(FRAMES))('in the frame of the %s', (name) => {
  test('each link of a random network is whole, and clear of stations, labels and other links', () => {
    for (let seed = 1; seed <= SEEDS; seed++) {
      const { arrows, drawing } = draw(randomDrawnLine(seededRandom(seed)), FRAMES[name]);
      expect(faultsOf(drawing, arrows), `seed ${seed}`).toEqual([]);
    }
  });
});

test('pallets take the short way back from the last row to the first', () => {
  const loops = [{ name: 'pallets', from: 0, to: null, count: 50, stations: [] }];
  const { width, height, routes } = draw({ ...serialLine(40), loops }, FRAMES.editor).drawing;
  const { points } = routes.at(-1);
  const steps = points.slice(1).map(({ x, y }, i) => Math.hypot(x - points[i].x, y - points[i].y));
  expect(steps.reduce((all, step) => all + step)).toBeLessThan(1.2 * (width + height));
});

test('four stations stand in one row, and forty are folded until they can be read', () => {
  const { width, height } = FRAMES.editor;
  const rowsOf = ({ boxes }) => new Set(boxes.map(({ y }) => y)).size;
  expect(rowsOf(draw(serialLine(4), FRAMES.editor).drawing)).toBe(1);
  const { drawing } = draw(serialLine(40), FRAMES.editor);
  expect(Math.min(width / drawing.width, height / drawing.height)).toBeGreaterThan(0.7);
});
