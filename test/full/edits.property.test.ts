import fc from 'fast-check';
import { expect, test } from 'vitest';
import { InputError } from '../../src/solver/errors.js';
import { checkLine } from '../../src/solver/model/check-line.js';
import { routeOf } from '../../src/solver/model/route.js';
import { seededRandom } from '../../src/solver/numeric/random.js';
import { loadStudy } from '../../src/study/load.js';
import { addLane } from '../../src/ui/draft/add-lane.js';
import { applyEdit } from '../../src/ui/draft/apply-edit.js';
import {
  addLink,
  addStation,
  freeId,
  moveStation,
  redirectLink,
  removeLink,
} from '../../src/ui/draft/edits.js';
import { draftOf } from '../../src/ui/draft/from-study.js';
import { removePart, rename } from '../../src/ui/draft/names.js';
import { removeStation } from '../../src/ui/draft/remove-station.js';
import { isChain } from '../../src/ui/draft/rows.js';
import { loadQuestion } from '../../src/ui/engine/load.js';
import { SEEDED } from '../support/lines.js';
import { networkOf } from '../support/networks.js';

const NAMES = ['2', '#1', 'x, y', 'a.b', 'hands', 'loop 1', 's0', 'saw', 'm = 1; n'];
const steps = fc.array(fc.tuple(fc.nat(), fc.nat(), fc.nat()), { minLength: 3, maxLength: 12 });

/** Many random networks are refused, so the tests share those that were found. */
const found = [];
const seeds = fc.nat(39);
const SEED = Number(process.env.SEED ?? 0);

function draftFrom(seed) {
  found[seed] ??= findDraft(100 * SEED + seed);
  return found[seed];
}

/** A network that can run, with a what-if and options that go by names and by positions. */
async function findDraft(seed) {
  for (const random = seededRandom(seed); ; ) {
    const network = networkOf(random);
    const { stations } = network;
    const pick = () => Math.floor(random() * (stations.length - 1));
    const fork = stations.find(({ feeds = [] }) => feeds.some(({ share }) => share));
    const shared = fork?.feeds.find(({ share }) => share);
    const study = {
      ...network,
      vary: {
        [`${pick() + 1}.mean`]: [7, 8],
        ...(fork && { [`${fork.name}.${shared.to}.share`]: [0.1, 0.2] }),
      },
      options: [
        { name: 'first option', set: { [`${stations[pick()].name}.scv`]: 0.5 }, cost: 2 },
        { name: 'second option', set: { [`#${pick() + 1}.transit`]: 9, 'hands.walk': 0.3 }, cost: 2 },
      ],
      search: { budget: 40, cost: 1 },
    };
    try {
      return draftOf(await loadStudy(study));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  }
}

/** The model that the solver gets, with each station under its id, so that neither names nor order are part of it. */
async function modelOf(draft) {
  const study = await loadQuestion(draft);
  const line = checkLine(study);
  const idAt = (position) => draft.stations[position]?.id ?? 'end';
  const stations = line.stations.map(({ name, feeds, transit, lot, machines, ...station }, position) => ({
    ...station,
    id: idAt(position),
    takesAny: station.takesAny && routeOf(line).inputs[position].length > 1,
    machines: machines.map(({ name: _, ...machine }) => machine),
    outlets: line.outlets[position].map(({ link, share, products }) => {
      const { to, transit, lot, priority } = line.links[link] ?? {};
      return { to: idAt(to), share, products, transit, lot, priority, buffer: study.buffers[link] };
    }),
  }));
  const targetOf = ({ stations: positions, outlet, field, values }) => [
    positions.map(idAt),
    outlet,
    field,
    values,
  ];
  return {
    stations: stations.toSorted((a, b) => a.id - b.id),
    start: idAt(routeOf(line).first),
    loops: line.loops.map(({ from, to, count, places }) => [idAt(from), idAt(to), count, places]),
    vary: study.vary.map(targetOf),
    options: study.options.map(({ set }) => set.map(targetOf)),
  };
}

const pickOf = (list, number) => list[number % list.length];

test('reordering the rows of a network and renaming leave its model the same', async () => {
  let reordered = 0;
  await fc.assert(
    fc.asyncProperty(seeds, steps, async (seed, sequence) => {
      const first = await draftFrom(seed);
      let draft = first;
      for (const [kind, one, other] of sequence)
        draft = applyEdit(draft, (own, report) => {
          const station = pickOf(own.stations, one);
          if (kind % 3 === 0) rename(own, station, pickOf(NAMES, other), report);
          else
            for (let step = 0; step <= other % 8 && !isChain(own); step++)
              moveStation(own, station.id, kind % 2 ? 1 : -1, report);
        }).draft;
      reordered += Number(draft.rows !== undefined);
      expect(await modelOf(draft)).toEqual(await modelOf(first));
    }),
    { ...SEEDED, numRuns: 120 },
  );
  expect(reordered).toBeGreaterThan(5);
});

test('adding a station, a copy or a lane and removing it again restores the model', async () => {
  let lanes = 0;
  await fc.assert(
    fc.asyncProperty(seeds, steps, async (seed, sequence) => {
      const first = await draftFrom(seed);
      let draft = first;
      for (const [kind, one] of sequence) {
        const { id } = pickOf(draft.stations, one);
        const added = freeId(draft);
        const { draft: longer } = applyEdit(draft, (own, report) =>
          kind % 2 ? addLane(own, id, report) : addStation(own, id, report, kind % 4 === 0),
        );
        if (longer.stations.length === draft.stations.length) continue;
        lanes += kind % 2;
        draft = applyEdit(longer, (own, report) => removeStation(own, added, report)).draft;
      }
      expect(await modelOf(draft)).toEqual(await modelOf(first));
    }),
    { ...SEEDED, numRuns: 120 },
  );
  expect(lanes).toBeGreaterThan(100);
});

test('no share, option, loop or what-if goes without a message, and no edit touches the draft that undo returns to', async () => {
  const lost = { share: 0, option: 0, loop: 0, whatIf: 0 };
  await fc.assert(
    fc.asyncProperty(seeds, steps, async (seed, sequence) => {
      let draft = await draftFrom(seed);
      for (const [kind, one, other] of sequence) {
        const { id, links } = pickOf(draft.stations, one);
        const recipe = pickOf(
          [
            (own, report) => addStation(own, id, report),
            (own, report) => addLane(own, id, report),
            (own, report) => removeStation(own, id, report),
            (own, report) => removeStation(own, id, report),
            (own, report) => moveStation(own, id, other % 2 ? 1 : -1, report),
            (own) => addLink(own, id, pickOf(own.stations, other).id),
            (own, report) => removeLink(own, id, pickOf(links, other).to, report),
            (own, report) => redirectLink(own, id, links[0].to, pickOf(own.stations, other).id, report),
            (own, report) => own.loops.length > 0 && removePart(own, own.loops, 0, report),
          ],
          kind,
        );
        const frozen = JSON.stringify(draft);
        const { draft: after, remarks } = applyEdit(draft, recipe);
        expect(JSON.stringify(draft)).toBe(frozen);
        const expectSaid = (what, words) => {
          lost[what]++;
          expect(remarks.join(' ')).toContain(words);
        };
        for (const { id: from, links: earlier } of draft.stations)
          for (const { to, values } of earlier.filter((link) => link.values.share)) {
            const now = after.stations
              .find((station) => station.id === from)
              ?.links.find((link) => link.to === to);
            if (now?.values.share !== values.share) expectSaid('share', values.share);
          }
        for (const { name, set } of draft.asked.options) {
          const now = after.asked.options.find((option) => option.name === name);
          if (now?.set.split(';').length !== set.split(';').length) expectSaid('option', name);
        }
        for (const { key, values } of draft.asked.vary)
          if (!after.asked.vary.some((whatIf) => whatIf.values === values)) expectSaid('whatIf', key);
        for (const [index, { from, to }] of draft.loops.entries())
          if (after.loops[index]?.from !== from || after.loops[index].to !== to) expectSaid('loop', 'loop');
        draft = after;
      }
    }),
    { ...SEEDED, numRuns: 120 },
  );
  expect(Math.min(...Object.values(lost))).toBeGreaterThan(10);
});
