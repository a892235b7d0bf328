import { readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { expect } from 'vitest';
import { overflowsSideways } from '../support/browser.js';
import { run, runJson } from '../support/command.js';
import { newFile } from '../support/files.js';
import { stamp } from '../support/logs.js';
import { inBrowser, openOneFile } from '../support/workbench.js';
import { workbook } from '../support/workbook.js';

// All times are constant, so the slowest station gives the throughput.

const PAIR = 'Station,Time (s),CV,Buffer\nsaw,60,0,2\nmill,30,0,';
/** The saw stands for 40 of the log's 190 minutes. */
const WITH_STOPS = ((60 * 150) / 190).toFixed(2);

const rowsOf = (text) => text.split('\n').map((line) => line.split(','));

function stopsOf(saw, ...others) {
  const stops = [8, 9, 10, 11].map((hour) => `${saw},2026-01-15 ${hour}:00,2026-01-15 ${hour}:10,jam`);
  const ofOthers = others.map((name) => `${name},2026-01-15 9:20,2026-01-15 9:50,oil`);
  return ['machine,start,end,cause', ...stops, ...ofOthers].join('\n');
}

/** A part is sawn every `cycle` seconds, and then milled in 30. */
function scansOf(day, cycle, header = 'serial,station,start,end') {
  const rows = Array.from({ length: 150 }, (_, part) => {
    const start = 86_400 * day + 6 * 3600 + cycle * part;
    return [
      `${day}-${part},saw,${stamp(start)},${stamp(start + cycle)}`,
      `${day}-${part},mill,${stamp(start + cycle)},${stamp(start + cycle + 30)}`,
    ];
  });
  return [header, ...rows.flat()].join('\n');
}

async function openScreen() {
  const handles = await openOneFile();
  const { page, field, barriers } = handles;
  const screen = page.locator('.import[aria-busy="false"]');
  return {
    ...handles,
    sees: (text) => screen.getByText(text).first().waitFor(),
    pick: (label, choice) => field(label).selectOption({ label: choice }),
    async expectPlainAndAccessible() {
      expect(await screen.innerText()).not.toMatch(/--[a-z]|yaml/i);
      expect([await barriers(), await overflowsSideways(page)]).toEqual([[], false]);
    },
  };
}

inBrowser('a log of down time may list a compressor, and call a station by another name', async () => {
  const { page, choose, sees, pick, button, useLine, shows, expectPlainAndAccessible } = await openScreen();
  await choose({ 'down.csv': stopsOf('Bandsaw', 'Compressor'), 'old.csv': 'a,b', 'line.csv': PAIR });
  await sees('No station is named “Bandsaw”, “Compressor”');
  await expectPlainAndAccessible();
  await pick('Station of Bandsaw', 'saw');
  await pick('Station of Compressor', 'Not part of the line');
  await sees('Nothing uses old.csv');
  expect(await button('Use this line').getAttribute('aria-disabled')).toBe('true');
  await button('Leave it out').click();
  await useLine();
  await shows(WITH_STOPS);
  await page.getByText('Left out: old.csv').waitFor();
});

inBrowser('the down time may be on another sheet, beside a table that has an availability', async () => {
  const { choose, button, field, pick, useLine, shows } = await openScreen();
  const table = 'Station,Time (s),CV,Availability,MTTR (min),Buffer\nsaw,60,0,90%,5,2\nmill,30,0,,,';
  await choose({ 'plant.xlsx': await workbook({ Stops: rowsOf(stopsOf('saw')), Line: rowsOf(table) }) });
  await button("The line's own availability or MTBF").click();
  await useLine();
  await shows('54.00');
  await field('Buffer after saw').fill('7');
  await button('How the file is read').click();
  await pick('Breakdowns come from', 'The stops in the log of down time');
  await useLine();
  await shows(WITH_STOPS);
  expect(await field('Buffer after saw').inputValue()).toBe('7');
});

inBrowser('logs of several days are one log, in whatever order they come', async () => {
  const { choose, sees, field, useLine } = await openScreen();
  await choose({ 'wed.csv': scansOf(2, 60), 'mon.csv': scansOf(0, 60), 'tue.csv': scansOf(1, 60) });
  await sees('900 visits at 2 stations');
  expect(await field('Role of wed.csv').inputValue()).toBe('more');
  await useLine();
  await field('Time of mill').waitFor();
});

inBrowser(
  'cells with no header get meanings and a unit, and a wrong answer stays to be corrected',
  async () => {
    const { page, paste, sees, pick, field, button, useLine, shows, expectPlainAndAccessible } =
      await openScreen();
    await paste('saw\t2\t3\nmill\t1.5\t');
    await sees('Choose what each one is');
    await expectPlainAndAccessible();
    await pick('Meaning of column A', 'Station name');
    await pick('Meaning of column B', 'Cycle time');
    await pick('Meaning of column C', 'Availability');
    await pick('Meaning of column C', 'Buffer after it');
    await button('In hours').click();
    await field('The CV of them all').fill('low');
    await button('Use this').click();
    await page.getByRole('alert').getByText('"low"').waitFor();
    await field('A missing CV').fill('0');
    await page.keyboard.press('Enter');
    await pick('Unit of plain times', 'minutes');
    await useLine();
    await shows('30.00');
  },
);

inBrowser('each unknown state gets its own meaning', async () => {
  const { page, choose, sees, pick, field, button, expectPlainAndAccessible } = await openScreen();
  // In each 1000 s the press makes ten parts in 600 s, stands for 100 s, and is not meant to run for 300 s.
  const rows = Array.from({ length: 40 }, (_, turn) => [
    `${stamp(1000 * turn)},press,Running,${10 * turn}`,
    `${stamp(1000 * turn + 600)},press,Zorp,${10 * turn + 10}`,
    `${stamp(1000 * turn + 700)},press,Quux,${10 * turn + 10}`,
  ]);
  await choose({ 'states.csv': ['timestamp,machine,state,counter', ...rows.flat()].join('\n') });
  await sees('No meaning is known for');
  await expectPlainAndAccessible();
  await pick('Meaning of Quux', 'Not meant to run');
  await sees('No meaning is known for “Zorp”.');
  expect([
    await field('Meaning of Zorp').inputValue(),
    await field('Meaning of Running').inputValue(),
  ]).toEqual(['', 'running']);
  expect(await button('Use this line').getAttribute('aria-disabled')).toBe('true');
  await pick('Meaning of Zorp', 'Down');
  await page
    .getByRole('region', { name: 'The stations as read' })
    .getByRole('row', { name: /press.*(60 s|1 min)/ })
    .waitFor();
});

inBrowser(
  'one of two tables is selected by keyboard, and the other by mouse after the line was edited',
  async () => {
    const { page, paste, sees, field, button, useLine, shows } = await openScreen();
    await paste(
      [
        'North,,,,,South',
        'Station,Time (s),CV,Buffer,,Station,Time (s),CV,Buffer',
        'saw,60,0,1,,press,40,0,1',
        'mill,30,0,,,weld,72,0,',
      ].join('\n'),
    );
    const cell = (name) => page.getByRole('gridcell', { name, exact: true });
    await cell('North').focus();
    const keys = [
      'ArrowDown',
      ...Array(5).fill('ArrowRight'),
      'Shift+End',
      'Control+Shift+ArrowDown',
      'Enter',
    ];
    for (const key of keys) await page.keyboard.press(key);
    await sees('Each row is a station; 2 stations.');
    expect(await field('Cells to read').inputValue()).toBe('F2:I');
    await button('Use this line').press('Enter');
    await shows('50.00');
    await field('Time of weld').fill('90 s');
    await shows('40.00');

    await button('How the file is read').click();
    await cell('Station').first().dragTo(page.locator('.sheet tbody tr').last().locator('td').nth(3));
    await button('Read only A2 to D4').click();
    await useLine();
    await shows('60.00');
    await button('Undo').click();
    await shows('40.00');
  },
);

inBrowser("a saved mapping reads next month's file, in the page and for check", async () => {
  const { choose, pick, field, button, download, useLine, shows } = await openScreen();
  const header = 'Zorp,Quux,Blip,Blop';
  const january = scansOf(0, 60, header);
  await choose({ 'january.csv': january });
  for (const [column, meaning] of Object.entries({
    A: 'Part number',
    B: 'Station name',
    C: 'Start',
    D: 'End',
  }))
    await pick(`Meaning of column ${column}`, meaning);
  const mapping = await download('Save the mapping');
  await useLine();
  await field('Buffer after saw').fill('2');
  await shows('60.00');
  const study = await download('Save the study');

  const february = scansOf(31, 90, header);
  await button('Open another line').click();
  await choose({ 'february.csv': february, 'january.mapping.yaml': readFileSync(mapping) });
  await useLine();
  await field('Buffer after saw').fill('2');
  await shows('40.00');

  newFile('january.csv', january, dirname(mapping));
  expect(3600 * (await runJson(['evaluate', mapping, '--buffers', '2'])).throughput).toBeCloseTo(60, 3);
  for (const file of [mapping, study]) {
    const { stdout } = await run([
      'check',
      file,
      '--buffers',
      '2',
      '--log',
      newFile('february.csv', february),
      '--json',
    ]);
    expect(JSON.parse(stdout).drifted[0]).toMatchObject({ station: 'saw', logged: expect.closeTo(90, 3) });
  }
});

inBrowser('a file of observed times that is added gives a station its time', async () => {
  const { page, paste, field, button, pick, useLine, shows } = await openScreen();
  await paste(PAIR);
  await button('How the file is read').click();
  const buffer = Buffer.from(['cycle time', ...Array(12).fill('2')].join('\n'));
  await field('Add files').setInputFiles({ name: 'stopwatch.csv', mimeType: 'text/csv', buffer });
  await button('In minutes').click();
  await pick('These are times of', 'mill');
  await useLine();
  await shows('30.00');
  expect(await page.getByRole('heading', { level: 1 }).innerText()).toBe('pasted line');
});

inBrowser('a cause that was left out as a wait can be made a stop', async () => {
  const { choose, sees, pick, useLine, shows, page, expectPlainAndAccessible } = await openScreen();
  await choose({ 'down.csv': stopsOf('saw').replaceAll('jam', 'Blocked'), 'line.csv': PAIR });
  await sees('as waits or time off');
  await page
    .getByRole('button', { name: /down\.csv/ })
    .first()
    .click();
  await expectPlainAndAccessible();
  await pick('Meaning of Blocked', 'Down');
  await useLine();
  await shows(WITH_STOPS);
});

inBrowser('a slowest row that is no station is left out by its answer', async () => {
  const { choose, button, useLine, shows, expectPlainAndAccessible } = await openScreen();
  await choose({ 'line.csv': `${PAIR}2\nstore,7200,0,` });
  await button('It is no station').waitFor();
  await expectPlainAndAccessible();
  await button('It is no station').click();
  await useLine();
  await shows('60.00');
});
