import { expect, test } from 'vitest';
import { htmlInPlainWords, inPlainWords } from '../../src/ui/app/plain-words.js';
import { canCarryEdits, carryEdits } from '../../src/ui/draft/carry-edits.js';
import { removeStation } from '../../src/ui/draft/remove-station.js';
import { setValue } from '../../src/ui/draft/values.js';
import { upgradeOverrides } from '../../src/ui/engine/import/earlier-overrides.js';
import { loadQuestion } from '../../src/ui/engine/load.js';
import { open } from '../../src/ui/engine/open.js';
import { openDraft, sourceOf } from '../support/drafts.js';

const PAIR = 'Station,Time (s),CV,Buffer\nsaw,60,0,2\nmill,30,0,';
const stopsOn = (day) =>
  [
    'machine,start,end,cause',
    ...[8, 9].map((hour) => `saw,2026-01-${day} ${hour}:00,2026-01-${day} ${hour}:10,jam`),
  ].join('\n');

test.each([
  ['a table of known headers', { 'a.csv': PAIR }, true],
  ['a study', { 'a.json': { stations: [{ mean: 1, scv: 1 }] } }, true],
  ['a study with its table', { 'b.csv': PAIR, 'a.json': { stations: 'b.csv' } }, true],
  ['a mapping with another table', { 'c.csv': PAIR, 'a.json': { stations: 'b.csv' } }, false],
  ['a table under a title', { 'a.csv': `Line 4\n${PAIR}` }, true],
  ['an unknown column', { 'a.csv': 'Station,Time (s),CV,Zorp\nsaw,60,0,x\nmill,30,0,y' }, false],
  ['times with no unit', { 'a.csv': PAIR.replace(' (s)', '') }, false],
  ['a table with a log of down time', { 'a.csv': PAIR, 'b.csv': stopsOn(15) }, false],
])('whether %s opens at once', async (_, files, isPlain) => {
  expect(await open(sourceOf(files))).toMatchObject({ isPlain, fault: null, draft: expect.anything() });
});

test('a mapping whose log of down time is missing gives no line', async () => {
  const { draft, fault } = await open(
    sourceOf({ 'a.json': { stations: 'b.csv', downtime: 'down.csv' }, 'b.csv': PAIR }),
  );
  expect([draft, fault.message]).toEqual([null, expect.stringContaining('down.csv')]);
});

test.each([{}, { 'b.csv': { mapping: { where: { Line: 'N' }, timeUnit: 's' } } }])(
  "a study's choice of rows holds for its log of down time too, with the settings %j",
  async (tables) => {
    const withLine = (text, ...lines) =>
      text
        .split('\n')
        .map((row, i) => `${row},${['Line', ...lines][i]}`)
        .join('\n');
    const study = { stations: 'b.csv', downtime: { file: 'c.csv', covers: '8h' }, where: { Line: 'N' } };
    const files = {
      'a.json': study,
      'b.csv': withLine(PAIR, 'N', 'N'),
      'c.csv': withLine(stopsOn(15), 'N', 'S'),
    };
    const { draft } = await open(sourceOf(files, { tables }));
    expect(draft.origin.reading.sentence).toContain('1 stop at 1 station');
  },
);

test('logs of down time of several days are one', async () => {
  const { draft } = await open(
    sourceOf({ 'tue.csv': stopsOn(16), 'line.csv': PAIR, 'mon.csv': stopsOn(15) }),
  );
  expect(draft.origin.reading.sentence).toContain('4 stops at 1 station');
});

test('edits stay with their stations when the file is read anew, unless they changed the layout', async () => {
  const base = await openDraft(PAIR);
  const edited = structuredClone(base);
  setValue(edited.stations[1], 'sd', '3 s');
  setValue(edited.stations[0].links[0], 'buffer', '7');
  edited.asked.fields.budget = '9';
  const fresh = await openDraft('Station,Time (min),CV,Buffer\nload,1,0,1\nsaw,2,0,2\nmill,0.5,0,');
  expect(await loadQuestion(carryEdits(base, edited, fresh))).toMatchObject({
    stations: [{ mean: 60 }, { mean: 120 }, { mean: 30, scv: expect.closeTo(0.01, 9) }],
    buffers: [1, 7],
    search: { budget: { to: 9 } },
  });
  expect(canCarryEdits(base, edited)).toBe(true);
  removeStation(edited, 1, () => {});
  expect(canCarryEdits(base, edited)).toBe(false);
});

test('what 0.3.0 kept about its files gives the same line', async () => {
  const { files } = sourceOf({
    'z.csv': 'Station,Zorp,CV,Buffer,Line\nsaw,1,0,2,N\nmill,x,0,,N\npress,9,0,,S',
    'down.csv': stopsOn(15),
    'a.csv': PAIR,
  });
  const reading = {
    timeUnit: 'min',
    'where Line': 'N',
    downtime: 'down.csv',
    covers: '8 h',
    'without a.csv': 'true',
  };
  const { overrides } = await upgradeOverrides(files, {
    map: { Zorp: 'mean' },
    answers: {},
    reading,
    cells: { '2,1': '2' },
  });
  const { stations, draft } = await open({ files, overrides });
  expect(stations).toMatchObject([
    { name: 'saw', mean: 60 },
    { name: 'mill', mean: 120 },
  ]);
  // Two stops of ten minutes leave 460 of the 480.
  expect(draft.stations[0].stops[0].values.mtbf).toBe('230 min');
});

test.each([
  ['say which with --map HEADER=start', 'Say which with the menus above the columns'],
  ['if it marks thousands, add --decimal comma', 'If it marks thousands, use “Decimal mark” set to comma'],
  ['this must be a table, and is YAML or JSON', 'This must be a table, and is a study'],
])('%s is put in the words of the page', (message, plain) => expect(inPlainWords(message)).toBe(plain));

test("a rendered warning names no flag, and a command and a style's variable stay", () => {
  const rest = '<code>tandemline optimize --budget 3</code><b style="--lines:2">a--b</b>';
  expect(htmlInPlainWords(`<p>use --method simulation</p>${rest}`)).toBe(
    `<p>use “Method” set to simulation</p>${rest}`,
  );
});
