// Prints how soon the workbench follows an edit, for docs/benchmarks.md: from the key to the new figure on the page.
import { withWorkbench } from '../scripts/browser.mjs';
import { markdownTable, median, reference, showSeconds } from './measure.js';

const EDITS = 11;
const serial = (id) => reference('lines').find((line) => line.id === id);
const general = (id) => reference('general').find((line) => line.id === id).line;
const LINES = {
  'general-10': serial('general-10'),
  'breakdowns-10': serial('breakdowns-10'),
  'everything-16': general('everything-16'),
};

/** Runs in the page. */
function timeEdit(size) {
  const [input, figures] = ['[aria-label^="Buffer after"]', 'aside [aria-busy]'].map((one) =>
    document.querySelector(one),
  );
  const started = performance.now();
  return new Promise((resolve) => {
    new MutationObserver(() => {
      if (figures.ariaBusy === 'false' && /first figure/.test(figures.textContent))
        resolve((performance.now() - started) / 1000);
    }).observe(figures, { attributes: true });
    input.value = size;
    input.dispatchEvent(new Event('input', { bubbles: true }));
  });
}

const rows = await withWorkbench(async ({ page, button, field }) => {
  const measured = [];
  for (const [id, { stations, buffers, pallets, repairers, products, sequence }] of Object.entries(LINES)) {
    if (measured.length > 0) await button('Open another line').click();
    await field('Or paste cells').fill(
      JSON.stringify({ stations, buffers, pallets, repairers, products, sequence }),
    );
    await button('Read the cells').click();
    await button('Keep to compare').waitFor();
    const seconds = [];
    for (let edit = 0; edit < EDITS; edit++) {
      // Long enough for the refinement of the last edit to be under way.
      await page.waitForTimeout(700);
      seconds.push(await page.evaluate(timeEdit, edit + 1));
    }
    measured.push([id, showSeconds(median(seconds)), showSeconds(Math.max(...seconds))]);
  }
  return measured;
});
console.log(markdownTable(['Line', `First figure: median of ${EDITS} edits`, 'Slowest'], rows));
