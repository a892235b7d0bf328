import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect } from 'vitest';
import { seededRandom } from '../../src/solver/numeric/random.js';
import { newPage, overflowsSideways } from '../support/browser.js';
import { randomName } from '../support/drawings.js';
import { ROOT } from '../support/files.js';
import { inBrowser, openOneFile } from '../support/workbench.js';

function lineOf(count) {
  const random = seededRandom(count);
  const stations = Array.from({ length: count }, (_, i) => ({
    name: `${randomName(random)} ${i}`,
    mean: '45.5 s',
    scv: 1,
    machines: [1, 2, 6, 12][i % 4],
    transit: i < count - 1 ? '12.5 min' : undefined,
  }));
  const loops = [
    { name: 'carriers of the paint shop', from: stations[1].name, to: stations[3].name, count: 12 },
  ];
  return JSON.stringify({ stations, loops, buffers: stations.slice(1).map((_, i) => 10 ** (i % 3)) });
}

/** The texts that the browser has set beyond the room of their box or label. */
const spilledTexts = (page) =>
  page.locator('.network > div').evaluateAll((pieces) =>
    pieces.flatMap((piece) => {
      const room = piece.getBoundingClientRect();
      const texts = [...piece.querySelectorAll('b, small, .buffer span')].filter((element) => {
        const range = document.createRange();
        range.selectNodeContents(element);
        const { left, right, top, bottom, width } = range.getBoundingClientRect();
        return (
          width > 0 &&
          Math.max(room.left - left, right - room.right, room.top - top, bottom - room.bottom) > 1
        );
      });
      return texts.map(({ textContent }) => textContent);
    }),
  );

inBrowser('every text has room in the drawing and in the animation', async () => {
  const { page, button, choose } = await openOneFile();
  await choose({ 'line.json': lineOf(16) });
  await page.locator('.network').getByText('12 carriers of the paint shop').waitFor();
  expect(await spilledTexts(page)).toEqual([]);
  await button('4 Compare and watch').click();
  await button('Pause').click();
  expect(await spilledTexts(page)).toEqual([]);
});

inBrowser('a long line is shown whole, and can be zoomed, panned and fitted again', async () => {
  const { page, button, choose } = await openOneFile();
  await choose({ 'line.json': lineOf(40) });
  await page.locator('.loop').waitFor();
  const view = page.locator('[part~="view"]');
  const network = () => page.locator('.network').boundingBox();
  async function expectWhole() {
    await expect
      .poll(async () => {
        const frame = await view.boundingBox();
        const { x, y, width, height } = await network();
        return Math.max(frame.x - x, frame.y - y, width - frame.width, height - frame.height);
      })
      .toBeLessThan(1);
  }
  await expectWhole();
  const whole = await network();

  for (let step = 0; step < 3; step++) await button('Zoom in').click();
  const zoomed = await network();
  expect(zoomed.width).toBeGreaterThan(2 * whole.width);
  // A station that is dragged makes a link, so the drawing is held by a label.
  const frame = await view.boundingBox();
  const labels = await Promise.all((await page.locator('.label').all()).map((one) => one.boundingBox()));
  const hold = labels.find(
    ({ x, y }) => x > frame.x + 50 && y > frame.y + 50 && x < frame.x + 600 && y < frame.y + 300,
  );
  await page.mouse.move(hold.x + 2, hold.y + 2);
  await page.mouse.down();
  await page.mouse.move(hold.x + 42, hold.y + 32, { steps: 2 });
  await page.mouse.up();
  const panned = await network();
  expect([Math.round(panned.x - zoomed.x), Math.round(panned.y - zoomed.y)]).toEqual([40, 30]);
  await page.keyboard.down('Control');
  await page.mouse.wheel(0, -100);
  await page.keyboard.up('Control');
  await expect.poll(async () => (await network()).width).toBeGreaterThan(1.2 * zoomed.width);

  await button('Fit the drawing').click();
  await expectWhole();
  await page.setViewportSize({ width: 360, height: 700 });
  await expectWhole();
  expect(await overflowsSideways(page)).toBe(false);
});

inBrowser('without WebAssembly the page says what it needs and what to do', async () => {
  const page = await newPage({ offline: true, args: ['--js-flags=--jitless'] });
  await page.goto(pathToFileURL(join(ROOT, 'dist', 'workbench.html')).href);
  expect(await page.getByRole('alert').innerText()).toMatch(
    /WebAssembly, which is turned off.*another browser.*IT department.*tandemline optimize/s,
  );
});
