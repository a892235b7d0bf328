import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { hasBrowser, newPage } from '../support/browser.js';
import { run, runJson } from '../support/command.js';
import { newFile, newFolder, ROOT } from '../support/files.js';
import { findProgram } from '../support/programs.js';
import { newInstallation } from '../support/servers.js';

// Chromium prints each report, and Poppler reads the sheets back.

const onPaper = test.skipIf(!hasBrowser || !findProgram('pdftotext'));
/** The width between the margins of A4, which is the narrower sheet, in CSS pixels. */
const PRINTED_WIDTH = 687;

const exponential = (name, mean = '1min') => ({ name, mean, scv: 1 });
const example = (name) => join(ROOT, 'examples', name);
const withoutSpaces = (text) => text.replace(/\s+/g, '');

function sheetsOf(pdf) {
  return execFileSync('pdftotext', ['-raw', pdf, '-'], { encoding: 'utf8' }).split('\f');
}

/** The texts that reach past the margin, or that their box cuts short. */
function findClipped() {
  const isClipped = (element) =>
    element.getBoundingClientRect().right > document.documentElement.clientWidth + 1 ||
    (getComputedStyle(element).overflowX === 'hidden' && element.scrollWidth > element.clientWidth + 1);
  const elements = [...document.querySelectorAll('main :not(svg, svg *)')];
  return elements.filter(isClipped).map(({ textContent }) => textContent.slice(0, 80));
}

/** Checks the report on both sizes of paper, and gives the text of its first page and of all. */
async function print(study, ...flags) {
  const env = await newInstallation();
  const file = typeof study === 'string' ? study : newFile('a.json', study);
  await run(['optimize', file, ...flags], env);
  const folder = newFolder();
  const out = join(folder, 'report.html');
  expect((await run(['report', 'latest', '--out', out], env)).status).toBe(0);
  const page = await newPage({ offline: true, width: PRINTED_WIDTH });
  await page.goto(pathToFileURL(out).href);
  await page.emulateMedia({ media: 'print' });
  expect(await page.evaluate(findClipped)).toEqual([]);

  const first = await page.locator('.first-page').innerText();
  const cells = await page.locator('td').allTextContents();
  for (const format of ['A4', 'Letter']) {
    const path = join(folder, `${format}.pdf`);
    await page.pdf({ path, format });
    const sheets = sheetsOf(path).map(withoutSpaces);
    const missing = (texts, sheet) => texts.filter((text) => !sheet.includes(withoutSpaces(text)));
    expect(missing(first.split(/[\n\t]/), sheets[0]), format).toEqual([]);
    expect(missing(cells, sheets.join('')), format).toEqual([]);
    const appendix = sheets.findIndex((sheet) => sheet.startsWith('Appendix'));
    expect(appendix).toBeGreaterThan(1);
    expect(sheets.slice(appendix).join('')).toContain('Howthiswasworkedout');
  }
  const whole = await page.locator('main').innerText();
  return { first: first.replace(/\s+/g, ' '), whole, json: await runJson(['show', 'latest'], env) };
}

const WORKED_EXAMPLE = {
  stations: [exponential('saw'), exponential('mill')],
  buffers: [2],
  economics: { margin: 10, hoursPerYear: 2000, life: 5, interest: '10%', currency: 'EUR' },
  search: { objective: 'profit', cost: 20000 },
};

onPaper('page one has the decision, its money, its assumptions and what was rejected', async () => {
  const options = [
    { name: 'new saw', set: { 'saw.mean': '30s' }, cost: 5000000 },
    { name: 'rented mill', set: { 'mill.mean': '30s' }, runningCost: '100/h' },
  ];
  const { first, whole, json } = await print({ ...WORKED_EXAMPLE, options });
  for (const text of [
    'Add 10 places.',
    'Investment 200,000 EUR Annual gain 160,000 EUR Payback 15 months',
    'NPV 406,526 EUR over 5 years at 10% interest',
    'Buffer places 2 12 200,000 EUR after saw 2 → 12',
    'at a margin of 10 EUR. The line runs for 2,000 hours a year.',
    'A new place costs 20,000 EUR.',
    "Today's line -14.3% -407,000 It earns less.",
    'rented mill 100 per hour +7.1% -455,000 It lowers the profit.',
    'new saw 5,000,000 +7.1% -4,700,000 It does not earn back its price.',
    'Approved by',
  ])
    expect(first).toContain(text);
  expect(whole).not.toContain('progress');
  // With one station twice as fast, the 15 states of the chain leave the slower idle for 1 / (2^15 - 1) of the time.
  const yearlyGain = 10 * 2000 * (60 * (1 - 1 / (2 ** 15 - 1)) - 56);
  const annuityFactor = (1 - 1.1 ** -5) / 0.1;
  expect(json.rejected[0].npvGain).toBeCloseTo(yearlyGain * annuityFactor - 5000000, 0);
});

onPaper('an option is rejected for the budget, for another, or for a target that needs none', async () => {
  const stations = [exponential('saw'), exponential('mill', '2min'), exponential('pack')];
  const options = [
    { name: 'new mill', set: { 'mill.mean': '1min' }, cost: 900 },
    { name: 'used mill', set: { 'mill.mean': '90s' }, cost: 500 },
    { name: 'new saw', set: { 'saw.mean': '30s' }, cost: 800 },
    { name: 'robot', set: { 'pack.mean': '30s' }, cost: 5000 },
  ];
  const study = { stations, buffers: [1, 1], options };
  const { first } = await print({ ...study, search: { add: 1000, cost: 50 } });
  expect(first).toContain('Buy new mill; add 2 places.');
  expect(first).toContain('Buffer places 2 4 100 new mill buy 900');
  expect(first).toMatch(/robot 5,000 \+[\d.]+% Its price alone is over the budget/);
  expect(first).toMatch(/new saw 800 \+[\d.]+% The budget gains more when spent on the plan/);
  expect(first).toMatch(/used mill, in place of new mill 500 -[\d.]+% It is no better/);

  const env = await newInstallation();
  const file = newFile('a.json', { ...study, search: { target: '38/h', cost: 50 } });
  const { rejected } = await runJson(['optimize', file], env);
  expect(rejected.find(({ name }) => name === 'robot').reason).toBe('not needed');
});

onPaper('with shifts, page one counts by the week and names the hours', async () => {
  const { first } = await print(join(ROOT, 'test', 'fixtures', 'money', 'wage.yaml'));
  for (const text of [
    'Run 2 × operator',
    'Profit per week 6,560',
    'parts per working hour, 480 a working day, 2,400 a week',
    'operator 1 2 38 per working hour each',
    'The line works 40 hours a week',
  ])
    expect(first).toContain(text);
});

onPaper(
  "without money, page one says what it lacks, and leads with today's scenario at its knee",
  async () => {
    const { first } = await print({
      stations: [exponential('saw'), exponential('mill')],
      buffers: [0],
      search: { budget: '0..20' },
      vary: { 'mill.mean': ['30s', '1min'] },
    });
    // (n + 2) / (n + 3) has the slope of its chord from 0 to 20 where (n + 3)² = 69.
    expect(first).toContain('Add 5 places. With mill.mean=60 s (today)');
    expect(first).toContain(
      'To give the investment, the annual gain, the payback and the NPV, the study needs',
    );
    expect(first).toContain('The largest budget, with 20 places +9.3% Past the knee');
  },
);

onPaper('a plan that earns less than today is not put up for signing', async () => {
  const { first } = await print({ ...WORKED_EXAMPLE, search: { budget: 4000000, cost: 100000 } });
  expect(first).toContain("Keep today's line if you can: it earns more than the plan below.");
  expect(first).not.toContain('Approved by');
});

onPaper('the table of plans against scenarios follows page one, which has the verdict', async () => {
  const { first, whole } = await print(example('three-futures.yaml'), '--precision', '1%');
  expect(first).toMatch(/This plan .* every scenario, and pays back in/);
  expect(whole).toMatch(/Approved by\s+Date\s+The plan in each scenario.*worn press \(20%\).*Today's line/s);
});

onPaper('uncertain inputs have their range on page one, and a chart after it', async () => {
  const { first, whole } = await print({ ...WORKED_EXAMPLE, uncertain: { '*.mean': '-5%..+5%' } });
  expect(first).toContain('nine times in ten');
  expect(whole).toMatch(/Approved by\s+Date\s+What drives the throughput.*saw\.mean/s);
});

onPaper('a fast line is printed in metres', async () => {
  const { first } = await print(example('bottling.yaml'), '--add', '20m', '--precision', '1%');
  expect(first).toContain('Add 20 m of buffer.');
  expect(first).toContain('Buffers 75 m 95 m');
  expect(first).toContain('the budget for more is 20 m');
});

onPaper('a network with a very wide table of stations is printed whole', async () => {
  const { first } = await print(join(ROOT, 'test', 'fixtures', 'answers', 'many-fields.yaml'));
  expect(first).toContain('Approved by');
});

onPaper('the longest lists of 30 stations fit on page one, and follow in full', async () => {
  const kinds = ['Rough milling', 'Wash', 'Leak test of the oil gallery'];
  const stations = Array.from({ length: 30 }, (_, i) => ({
    name: `OP${10 * i + 10} ${kinds[i % 3]}`,
    mean: i < 7 ? '80s' : '60s',
    scv: 0,
  }));
  const spindle = (i) => ({
    name: `New spindle for station ${i + 1}`,
    set: { [`#${i + 1}.mean`]: i < 7 ? '60s' : '50s' },
    cost: i < 7 ? 4000 : 900000,
    runningCost: '2/h',
  });
  const study = {
    stations,
    buffers: new Array(29).fill(1),
    economics: { ...WORKED_EXAMPLE.economics, holding: '0.02/h', place: '0.01/h' },
    options: Array.from({ length: 14 }, (_, i) => spindle(i)),
    search: { objective: 'profit', budget: 80200, cost: 900, min: 2, max: 2, precision: '5%' },
  };
  const { first, whole } = await print(study);
  expect(first).toContain('Buy 7 options; add 29 places.');
  expect(first).toContain('after OP290 Wash 1 → 2');
  expect(first).toContain('Approved by');
  expect(whole).toMatch(/What to buy and move, in full.*station 7.*rejected, in full.*station 14/s);
});
