import { readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { seededRandom } from '../../src/solver/numeric/random.js';
import { inBrowser, openOneFile } from '../support/workbench.js';

const TABLE = `Station\tTime (s)\tCV\tMTBF (min)\tMTTR (min)\tBuffer
saw\t50\t0.1\t60\t1\t1
mill\t51\t0.2\t70\t2\t2
drill\t52\t0.3\t80\t3\t3
wash\t53\t0.4\t90\t4\t4
pack\t54\t0.5\t100\t5\t`;

/** What the page has stored for each station, by its id and the key of each cell. The table is drawn from the same. */
const cellsOf = (page) =>
  page.evaluate(() =>
    Object.fromEntries(
      JSON.parse(sessionStorage.desk).draft.stations.flatMap(({ id, values, links }) =>
        Object.entries({ ...values, ...links[0].values }).map(([key, text]) => [`${id} ${key}`, text]),
      ),
    ),
  );

async function openEdited() {
  const workbench = await openOneFile();
  await workbench.paste(TABLE);
  await workbench.field('Time of pack').fill('55 s');
  return workbench;
}

inBrowser(
  'Esc and Backspace after a row has moved take back the cell that was typed in, and no other',
  async () => {
    const { page, field } = await openEdited();
    const before = await cellsOf(page);
    await field('Time of drill').fill('99 s');
    for (const key of ['Alt+ArrowUp', 'Alt+ArrowUp', 'Alt+ArrowDown', 'Escape'])
      await page.keyboard.press(key);
    await field('Scrap of wash').pressSequentially('5');
    for (const key of ['Alt+ArrowUp', 'Backspace']) await page.keyboard.press(key);
    expect(await cellsOf(page)).toEqual(before);
    const names = await page
      .locator('.stations th input')
      .evaluateAll((all) => all.map(({ value }) => value));
    expect(names).toEqual(['saw', 'drill', 'wash', 'mill', 'pack']);
  },
);

inBrowser(
  'under random keys and clicks only the cell being edited changes, and undo then restores everything',
  async () => {
    const KEYS = ['1', '7', 'x', 'Backspace', 'Escape', 'Enter', 'ArrowUp', 'ArrowDown', 'Control+a'];
    const MOVES = ['Alt+ArrowUp', 'Alt+ArrowDown'];
    const COLUMNS = ['name', 'machines', 'mean', 'cv', 'mtbf', 'mttr', 'scrap', 'buffer'];
    const { page, button } = await openEdited();
    const random = seededRandom(Number(process.env.SEED ?? 34));
    const oneOf = (list) => list[Math.floor(random() * list.length)];
    const focusedCell = () =>
      page.evaluate((columns) => {
        const cell = document.activeElement.closest('.stations :is(td, th)');
        const row = [...document.querySelectorAll('.stations tbody')].indexOf(cell?.closest('tbody'));
        return cell && `${JSON.parse(sessionStorage.desk).draft.stations[row].id} ${columns[cell.cellIndex]}`;
      }, COLUMNS);
    // Further keys in the same cell would join the first step to undo.
    for (const key of ['Control+z', 'Control+y']) await page.keyboard.press(key);
    const first = await cellsOf(page);
    const orderOf = () =>
      page.evaluate(() => JSON.parse(sessionStorage.desk).draft.stations.map(({ id }) => id));
    let changes = 0;
    for (let step = 0; step < 160; step++) {
      const before = await cellsOf(page);
      const edited = await focusedCell();
      const key = oneOf([...KEYS, ...MOVES, ...MOVES, 'click', 'click']);
      if (key === 'click' || !edited)
        await oneOf(await page.locator('.stations input').all()).click({ force: true });
      else await page.keyboard.press(key);
      const after = await cellsOf(page);
      const changed = Object.keys({ ...before, ...after }).filter((cell) => before[cell] !== after[cell]);
      expect(
        changed.filter((cell) => cell !== edited),
        `${key} at step ${step}`,
      ).toEqual([]);
      changes += changed.length;
    }
    expect(changes).toBeGreaterThan(15);
    const last = [await cellsOf(page), await orderOf()];
    await page.getByRole('heading', { name: 'Stations' }).click();
    let steps = 0;
    for (; (await button('Undo').getAttribute('aria-disabled')) === null; steps++)
      await page.keyboard.press('Control+z');
    await page.keyboard.press('Control+y');
    expect([await cellsOf(page), await orderOf()]).toEqual([first, [1, 2, 3, 4, 5]]);
    while (--steps > 0) await page.keyboard.press('Control+y');
    expect(await orderOf()).toEqual(last[1]);
  },
  240_000,
);

inBrowser('a removal says what went with it, and a faulty line is saved and opened again', async () => {
  const { page, button, field, download, choose } = await openOneFile();
  await button('Machines and spares to buy').click();
  await button('More of deburr').click();
  await button('Remove').click();
  await page.getByText('The option "deburring fixture" is removed too.').waitFor();
  await field('Time of saw').fill('quick');
  const file = await download('Save the study');
  await page.getByText('Open it here again to finish it.').waitFor();
  await button('Open another line').click();
  await choose({ 'saved.yaml': readFileSync(file) });
  await page.getByRole('heading', { name: 'saved.yaml' }).waitFor();
  expect(await field('Time of saw').inputValue()).toBe('quick');
  await field('Time of saw').fill('46 s');
  expect(readFileSync(await download('Save the study'), 'utf8')).toContain('spares at the press');
});

inBrowser('a name that is being typed survives a reload', async () => {
  const { page, field } = await openEdited();
  await field('Name of station 2').fill('long mill');
  await page.reload();
  expect(await field('Name of station 2').inputValue()).toBe('long mill');
});

inBrowser(
  'an edited line outlasts any number of others, until the user has it forgotten',
  async () => {
    const { page, button, field, choose } = await openEdited();
    for (let file = 1; file <= 14; file++) {
      await button('Open another line').click();
      await choose({ [`notes ${file}.txt`]: 'no line here' });
      await page.getByRole('heading', { name: `notes ${file}.txt`, level: 1 }).waitFor();
    }
    await button('Open another line').click();
    expect(await page.getByRole('button', { name: /^notes/ }).count()).toBe(12);
    await page.getByRole('button', { name: /^pasted line, edited/ }).click();
    expect(await field('Time of pack').inputValue()).toBe('55 s');

    await page.evaluate(() => localStorage.setItem('of another page', 'stays'));
    await button('Open another line').click();
    await button('Forget my lines').click();
    await button('Forget them all').click();
    await button('Forget them all').waitFor({ state: 'detached' });
    const left = await page.evaluate(
      () =>
        new Promise((resolve) => {
          indexedDB.open('keyval-store').onsuccess = ({ target }) => {
            target.result.transaction('keyval').objectStore('keyval').count().onsuccess = (event) =>
              resolve([Object.keys(localStorage), sessionStorage.length, event.target.result]);
          };
        }),
    );
    expect(left).toEqual([['of another page'], 0, 0]);
  },
  120_000,
);

inBrowser('a line without buffers gets one size for all of them', async () => {
  const { button, field, paste, shows } = await openOneFile();
  await paste('Station\tTime (s)\tCV\na\t60\t1\nb\t60\t1');
  await field('One size for all').fill('2');
  await button('Fill in the buffers').click();
  // Two exponential stations with n places make (n + 2) / (n + 3) of their rate.
  await shows('48.00');
});
