import { join } from 'node:path';
import { expect, test } from 'vitest';
import { evaluate } from '../../src/solver/index.js';
import { loadStudy } from '../../src/study/load.js';
import { addLane } from '../../src/ui/draft/add-lane.js';
import { applyEdit } from '../../src/ui/draft/apply-edit.js';
import { addStation, moveStation } from '../../src/ui/draft/edits.js';
import { draftOf } from '../../src/ui/draft/from-study.js';
import { removePart, rename } from '../../src/ui/draft/names.js';
import { removeStation } from '../../src/ui/draft/remove-station.js';
import { rowsOf } from '../../src/ui/draft/rows.js';
import { restoreValue, setValue } from '../../src/ui/draft/values.js';
import { loadLayout, loadQuestion } from '../../src/ui/engine/load.js';
import { open } from '../../src/ui/engine/open.js';
import { compareLog, writeStudy } from '../../src/ui/engine/read.js';
import { openDraft, sourceOf } from '../support/drafts.js';
import { newFile, ROOT } from '../support/files.js';

const example = async (name) => draftOf(await loadStudy(join(ROOT, 'examples', name)));
const named = (draft, name) => draft.stations.find(({ values }) => values.name === name);
const at = (name, mean, more) => ({ name, mean, scv: 0, ...more });
const throughputOf = async (draft) => evaluate(await loadLayout(draft), { precision: 0.004 }).throughput;
const saved = async (draft) => loadStudy(newFile('saved.yaml', (await writeStudy(draft)).text));

function edited(draft, edit, name, ...more) {
  const { draft: after, remarks } = applyEdit(draft, (own, report) =>
    edit(own, named(own, name).id, ...more, report),
  );
  return { draft: after, said: remarks.join(' ') };
}

test("a side line's row moves to the top, and the pallets start where they did", async () => {
  let draft = await example('assembly-line.yaml');
  draft.values.pallets = '7';
  for (let step = 0; step < 5; step++) draft = edited(draft, moveStation, 'seal cover', -1).draft;
  expect(rowsOf(draft)[0].values.name).toBe('seal cover');
  // With the pallets on the side line it makes 83.7.
  expect(3600 * (await throughputOf(draft))).toBeCloseTo(72.66, 0);
  expect((await saved(draft)).stations.slice(0, 2).map(({ name }) => name)).toEqual([
    'load housing',
    'seal cover',
  ]);
});

test.each([['end'], ['pack']])(
  'when the station that gets the rest is removed, the rest leaves the line, with a touch-up that leads to %s',
  async (next) => {
    const stations = [
      at('test', 10, { feeds: ['pack', { to: 'touch-up', share: 0.1 }] }),
      at('touch-up', 40, { feeds: next }),
      at('pack', 5, next === 'pack' && { takes: 'any' }),
    ];
    const before = await openDraft({ stations, buffers: next === 'pack' ? [20, 20, 20] : [20, 20] });
    const { draft, said } = edited(before, removeStation, 'pack');
    expect(said).toContain('test now sends the rest out of the line and 10% to touch-up.');
    expect(await throughputOf(draft)).toBeCloseTo(1 / 10, 3);
  },
);

test('a second repair bench shares the 8%', async () => {
  const before = await example('lanes-and-repair.yaml');
  const { draft, said } = edited(before, addLane, 'mend');
  expect(said).toContain('mend has one more machine in place of a lane');
  expect(named(draft, 'leak test').links).toEqual(named(before, 'leak test').links);
  expect(named(draft, 'mend').values.machines).toBe('2');
  expect(await throughputOf(draft)).toBeGreaterThan(await throughputOf(before));
});

test.each([
  // The slow station limits the line to one part in 0.4 × 100 s, or in 0.6 × 100 s. Two of them halve that.
  ['b', { b: 100, c: 1 }, 1 / 20],
  ['c', { b: 1, c: 100 }, 1 / 30],
])(
  'a lane beside %s takes half of its parts, and gives them back when either goes',
  async (name, means, rate) => {
    const stations = [
      at('a', 1, { feeds: [{ to: 'b', share: 0.4 }, 'c'] }),
      at('b', means.b, { feeds: 'end' }),
      at('c', means.c),
    ];
    const before = await openDraft({ stations, buffers: [200, 200] });
    const { draft } = edited(before, addLane, name);
    expect((await throughputOf(draft)) / rate).toBeCloseTo(1, 1);
    for (const gone of [name, `${name} 2`]) {
      const { links } = named(edited(draft, removeStation, gone).draft, 'a');
      expect(links.map(({ values }) => values.share)).toEqual(['40%', undefined]);
    }
  },
);

test('a lane before an assembly is a machine, since the assembly would want a part from each lane', async () => {
  const stations = [at('motor', 20, { feeds: 'join' }), at('cover', 5), at('join', 1)];
  const { draft } = edited(await openDraft({ stations, buffers: [2, 2] }), addLane, 'motor');
  expect(await throughputOf(draft)).toBeCloseTo(1 / 10, 4);
});

test('a station that cannot be taken out of the flow stays, and the page says why', async () => {
  const stations = [
    at('a', 1, { feeds: ['b', { to: 'end', share: 0.1 }] }),
    at('b', 1, { split: 'turn', feeds: ['c', 'd'] }),
    at('c', 1, { feeds: 'end' }),
    at('d', 1),
  ];
  const before = await openDraft({ stations });
  expect(edited(before, removeStation, 'b')).toEqual({
    draft: before,
    said: expect.stringContaining('Nothing was changed: a and b each divide their parts'),
  });
});

test('with a station goes only its option, and the saved file keeps the rest of the question', async () => {
  const before = await example('pump-housing.yaml');
  const { draft, said } = edited(before, removeStation, 'deburr');
  expect(said).toBe(
    'mill now sends its parts to press. deburr is removed. The option "deburring fixture" is removed too.',
  );
  expect(await saved(draft)).toMatchObject({
    options: [{ name: 'third mill' }, { name: 'faster cutters' }, { name: 'spares at the press' }],
    economics: { margin: 12 },
    search: { objective: 'profit', budget: { to: 60_000 } },
  });
});

test('keys follow a link, a stop and a loop, and go with them', async () => {
  const before = await example('lanes-and-repair.yaml');
  before.asked.vary = [{ key: 'leak test.mend.share', values: '4%, 8%' }];
  before.asked.options = [
    { name: 'both', set: 'mend.mean = 3min; skids.transit = 60s', cost: '', runningCost: '' },
  ];
  const { draft } = applyEdit(before, (own, report) => {
    addStation(own, named(own, 'leak test').id, report);
    rename(own, named(own, 'mend'), '*', report);
    rename(own, own.loops[0], 'carts', report);
  });
  expect(draft.asked).toMatchObject({
    vary: [{ key: 'station 8.*.share' }],
    options: [{ set: '#7.mean = 3min; carts.transit = 60s' }],
    fields: { counts: 'carts = 8..24' },
  });
  expect(applyEdit(draft, (own, report) => removePart(own, own.loops, 0, report)).remarks).toEqual([
    'The loop "carts" is removed.',
    'The option "both" no longer changes carts.transit, so check its price.',
    'The search no longer chooses the number of carts.',
  ]);
});

test('Esc brings back a value with what it displaced, and leaves the rest of its row', () => {
  const earlier = { values: { mean: '5 s', sd: '1 s', mtbf: '1 h' }, guessed: { sd: ['0 s', '2 s'] } };
  const station = structuredClone(earlier);
  setValue(station, 'cv', '0.5');
  setValue(station, 'mean', '6 s');
  restoreValue(station, 'cv', earlier);
  expect(station).toEqual({ ...earlier, values: { ...earlier.values, mean: '6 s' } });
});

test.each([
  ['cell', (draft) => setValue(named(draft, 'mill'), 'mean', 'fast'), 'fast'],
  ['question', (draft) => Object.assign(draft.asked.fields, { budget: 'plenty' }), 'Budget'],
])(
  'a line with a faulty %s is saved whole, and the command says why it cannot use it',
  async (_, spoil, word) => {
    const draft = await example('pump-housing.yaml');
    spoil(draft);
    const { text, lacks } = await writeStudy(draft);
    expect(lacks).toContain(word);
    const { origin, ...work } = draft;
    expect((await open(sourceOf({ 'saved.yaml': text }))).draft).toMatchObject(work);
    await expect(loadStudy(newFile('saved.yaml', text))).rejects.toThrow(new RegExp(`workbench.*${word}`));
    const damaged = await open(sourceOf({ 'saved.yaml': text.replace('to: 2', 'to: 99') }));
    expect(damaged.fault.message).toContain('changed after it was saved');
  },
);

test('a saved study keeps its comparison with a log', async () => {
  const draft = await example('scans.csv');
  for (const { links } of draft.stations) links[0].values.buffer = '3';
  const { draft: reopened } = await open(sourceOf({ 'saved.yaml': (await writeStudy(draft)).text }));
  expect(await compareLog(reopened)).toBe(await compareLog(draft));
  expect((await loadQuestion(reopened)).logFit).toBeDefined();
});
