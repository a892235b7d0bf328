import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import { hasBrowser } from '../support/browser.js';
import { newFile, newFolder } from '../support/files.js';
import { findProgram } from '../support/programs.js';
import { openOneFile } from '../support/workbench.js';

const withLibreOffice = test.skipIf(!hasBrowser || !findProgram('soffice'));

/** Commas, double quotes and UTF-8, with the cells as they are shown, and each sheet in a file of its own. */
const EACH_SHEET_AS_CSV = 'csv:Text - txt - csv (StarCalc):44,34,76,1,,1033,false,true,true,false,false,-1';
/** It reads percentages as such, and works out formulas. */
const CSV_AS_IF_TYPED = '--infilter=CSV:44,34,76,1,,1033,false,true,false,false,false,0,true';

/** Has LibreOffice open a file and save it into `folder`. Its profile goes there too, so the user's own is left alone. */
async function saveAs(format, file, folder, ...flags) {
  const profile = `-env:UserInstallation=${pathToFileURL(join(folder, 'profile'))}`;
  const converting = ['--headless', ...flags, '--convert-to', format, '--outdir', folder, file];
  await promisify(execFile)(findProgram('soffice'), [profile, ...converting]);
}

withLibreOffice("the page's workbook opens in LibreOffice with the page's figures", async () => {
  const { page, button, field, paste, download } = await openOneFile();
  await paste('Station,Time (s),CV,Buffer\n=1+1,60,1,2\nFräse,60,1,');
  await button('Find better buffers').click();
  await field('To add').fill('5');
  await button('Search').click();
  const workbook = await download('Workbook');
  const folder = newFolder();
  await saveAs(EACH_SHEET_AS_CSV, workbook, folder);

  const stem = /([^/\\]+)\.xlsx$/.exec(workbook)[1];
  const sheet = (name) => parse(readFileSync(join(folder, `${stem}-${name}.csv`)));
  const todayAndBest = (heading) =>
    sheet('Answer')
      .find(([own]) => own === heading)
      .slice(1, 3)
      .map(Number);
  // With b places, two equal exponential stations give (b + 2) / (b + 3) of their rate, and each works for that share.
  expect(todayAndBest('Places')).toEqual([2, 7]);
  expect(todayAndBest('Parts per hour')).toEqual([expect.closeTo(48, 6), expect.closeTo(54, 6)]);
  const [, ...stations] = sheet('Stations');
  expect(stations.map(([name, , , , working]) => [name, Number(working)])).toEqual([
    ['=1+1', expect.closeTo(0.9, 6)],
    ['Fräse', expect.closeTo(0.9, 6)],
  ]);
  const shown = await page.getByRole('region', { name: 'The answer' }).innerText();
  for (const rate of todayAndBest('Parts per hour')) expect(shown).toContain(rate.toFixed(2));
  expect(shown).toContain(sheet('Notes')[1][0]);
});

withLibreOffice.each(['xlsx', 'ods', 'csv'])(
  'a table that LibreOffice saved as %s is read',
  async (format) => {
    const table =
      'Station,Time (s),CV,Scrap,MTTR (min),Availability,Buffer\nSäge,=2*15,0,0%,,100%,2\n"mill, fine",40.5,0,10%,5,90%,\n';
    const folder = newFolder();
    const filter = format === 'csv' ? 'csv:Text - txt - csv (StarCalc):44,34,76' : format;
    await saveAs(filter, newFile('line.csv', table), folder, CSV_AS_IF_TYPED);

    const { field, shows } = await openOneFile();
    await field('Choose files').setInputFiles(join(folder, `line.${format}`));
    const typed = [];
    for (const label of ['Time of Säge', 'Time of mill, fine', 'Scrap of mill, fine', 'MTTR of mill, fine'])
      typed.push(await field(label).inputValue());
    expect(typed).toEqual(['30 s', '40.5 s', '10%', '5 min']);
    // The mill never waits, works for 90% of the time, and scraps a tenth.
    await field('Availability of mill, fine').fill('100%');
    await shows('80.00');
  },
);
