// Takes the pictures of docs/walkthrough.md, by following it.
import { fileURLToPath } from 'node:url';
import { withWorkbench } from './browser.mjs';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

await withWorkbench(async ({ page, button, field }) => {
  const take = (name, height) =>
    page.screenshot({
      path: `docs/pictures/${name}.png`,
      fullPage: true,
      clip: { x: 0, y: 0, width: 1280, height },
    });

  await page.getByLabel('Choose files').setInputFiles('examples/plant-table.csv');
  await page.getByText('3 things need').waitFor();
  await take('questions', 600);
  await field('Meaning of column D').selectOption('Number of machines');
  for (const [label, text] of Object.entries({ 'The CV of': '0.2', 'The MTTR of': '10 min' })) {
    await page.getByLabel(label).fill(text);
    await button('Use this').click();
  }
  await button('Use this line').click();
  await page.getByText('From simulation').waitFor();
  await take('line', 800);

  await button('Find better buffers').click();
  await field('To add').fill('21');
  await button('Search').click();
  await page.getByText('Download the report').waitFor();
  await take('answer', 656);

  await button('Watch it run').click();
  await page.getByText('in throughput').waitFor();
  await button('Pause').click();
  // The first moment at which today's Mill starves for a breakdown of Turn, and the recommended one works.
  const [today, recommended] = [0, 1].map((side) =>
    page.locator('.line-frame').nth(side).locator('.machine'),
  );
  const states = () =>
    Promise.all([today.nth(1), today.nth(2), recommended.nth(2)].map((one) => one.getAttribute('class')));
  for (let step = 0; step < 500 && !/down.*starved.*working/.test(`${await states()}`); step++)
    await field('Time').press('ArrowRight');
  await field('Time').blur();
  await take('watch', 604);
});
