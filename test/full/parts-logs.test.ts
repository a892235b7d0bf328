import { describe, expect, test } from 'vitest';
import { loadStudy } from '../../src/study/load.js';
import { newFile } from '../support/files.js';
import { expectNear } from '../support/lines.js';
import { FORMS, LINES, onCalendar, stamp, station, studyOf, visitsOf } from '../support/logs.js';
import { expectRefusal, read } from '../support/reading.js';

// Logs that an independent simulator wrote of known lines.

const readLog = (rows, flags) => read('log.csv', rows.join('\n'), flags);
const SERIAL = visitsOf(LINES.serial, 2000);

/** All that is counted in a line, whatever the order of its stations. */
function structureOf({ stations, buffers }) {
  let link = 0;
  const described = stations.map(({ name, feeds, split, machines = 1, scrap }, at) => {
    const links = (feeds ?? (stations[at + 1] ? [{ to: stations[at + 1].name }] : [])).map(
      ({ to, priority = false, products, share }) =>
        [to, buffers[link++], priority, products, share > 0].join(),
    );
    return [
      name,
      { links: split === 'first' ? links : links.toSorted(), split, machines, scraps: scrap > 0 },
    ];
  });
  return Object.fromEntries(described);
}

async function expectLine(found, line) {
  const truth = await loadStudy(studyOf(line));
  expect(structureOf(found)).toEqual(structureOf(truth));
  for (const { name, mean, cv, transit = 0 } of line.stations) {
    const own = found.stations.find((one) => one.name === name);
    expectNear(own.mean, mean, 0.02 + (4 * cv) / Math.sqrt(own.samples.length));
    expect(Math.abs((own.transit ?? 0) - transit)).toBeLessThan(3);
  }
  expect(found.logFit).toMatchObject({ fits: true });
}

test.each(Object.keys(LINES))('a log of visits gives its line: %s', async (name) => {
  await expectLine(await readLog(FORMS.spans(visitsOf(LINES[name]))), LINES[name]);
});

test.each(Object.keys(FORMS).slice(1))('so does one of %s', async (form) => {
  const found = await readLog(FORMS[form](SERIAL));
  await expectLine(found, LINES.serial);
  if (form.endsWith('scans')) expect(found.notices).toMatch(/neither starved nor blocked: \d+ at "saw"/);
});

test('stops are told from cycles, and times that only vary widely have none', async () => {
  const line = { stations: [station('saw', 50, { buffer: 3 }), { name: 'hand', mean: 45, cv: 1 }] };
  const [saw, hand] = (await readLog(FORMS.spans(visitsOf(line, 10_000)))).stations;
  expectNear(saw.mtbf, 2500, 0.2);
  expectNear(saw.mttr, 200, 0.2);
  expect([hand.mtbf, hand.stops]).toEqual([undefined, undefined]);
});

test('a buffer that was never full is asked about, with its bound', async () => {
  const line = {
    stations: [station('saw', 60, { buffer: 2 }), station('mill', 55, { buffer: 500 }), station('pack', 30)],
  };
  const file = newFile('log.csv', FORMS.spans(visitsOf(line, 1000)).join('\n'));
  await expectRefusal(
    loadStudy(file, {}, undefined, 'to evaluate'),
    /"mill" → "pack" has at least \d\d?\n +--set mill.buffer=/,
  );
  expect((await loadStudy(file, { set: { 'mill.buffer': 500 } })).buffers).toEqual([2, 500]);
});

test('pallets show in the waits of the first station', async () => {
  const found = await readLog(FORMS.spans(visitsOf({ ...LINES.serial, pallets: 7 }, 2000)), {
    buffers: [3, 1, 4],
  });
  expect([found.pallets, found.logFit.fits]).toEqual([7, true]);
});

test('the time to load a machine counts as its own', async () => {
  const found = await readLog(FORMS.spans(SERIAL.map((visit) => ({ ...visit, start: visit.start + 4 }))));
  await expectLine(found, LINES.serial);
});

describe('time outside the shifts is no work', () => {
  test.each([
    ['06:00-22:00', [[6, 22]], 7, 3000],
    [
      '06:00-10:00, 10:30-14:00',
      [
        [6, 10],
        [10.5, 14],
      ],
      7,
      2000,
    ],
    ['Mon-Fri 07:15-15:15', [[7.25, 15.25]], 5, 4000],
  ])('%s', async (hours, open, days, parts) => {
    const found = await readLog(FORMS.spans(visitsOf(LINES.serial, parts), onCalendar(open, days)));
    expect(Object.values(found.shifts)).toEqual([hours]);
    await expectLine(found, LINES.serial);
  });

  test.each([
    [300, 'Mon-Fri 06:00-14:00', [[6, 14]], 5],
    [600, '06:00-22:00', [[6, 22]], 7],
    [900, 'Mon-Fri 06:00-22:00', [[6, 22]], 5],
    [3600, 'Mon-Fri 07:00-15:30', [[7, 15.5]], 5],
    [600, undefined, [[0, 24]], 7],
  ])('a cycle of %d seconds is no silence: %s', async (mean, hours, open, days) => {
    const line = {
      stations: [
        { name: 'fit', mean, cv: 0.3, buffer: 2 },
        { name: 'test', mean, cv: 0.3 },
      ],
    };
    const found = await readLog(FORMS.spans(visitsOf(line, 1200), onCalendar(open, days)));
    expect(Object.values(found.shifts ?? {})).toEqual(hours ? [hours] : []);
    await expectLine(found, line);
  });

  test('a department has its own hours', async () => {
    const early = onCalendar([[6, 14]]);
    const late = onCalendar([[14, 22]]);
    const rows = Array.from({ length: 2000 }, (_, part) => [
      `P${part},cut,${early(57 * part + 1)},${early(57 * part + 58)}`,
      `P${part},sew,${late(57 * part + 60)},${late(57 * part + 117)}`,
    ]);
    const { stations, shifts } = await readLog(['part,station,start,end', ...rows.flat()]);
    expect(stations.map(({ shift }) => shifts[shift])).toEqual(['06:00-14:00', '14:00-22:00']);
  });
});

describe('the flaws of a real log are counted, and change nothing', () => {
  const [header, ...rows] = FORMS.spans(SERIAL);

  test('doubled, open and unordered rows', async () => {
    const open = rows.with(500, rows[500].replace(/[^,]*$/, ''));
    const mixed = [...open.slice(4000), ...open.slice(0, 4000), ...rows.slice(70, 73)];
    const found = await readLog([header, ...mixed]);
    expect(found.notices).toMatch(/3 doubled rows.*1 open row.*\n.*came out of order/);
    await expectLine(found, LINES.serial);
  });

  test('lost scans, which are neither scrap nor a way round', async () => {
    const found = await readLog([header, ...rows.filter((_, i) => (i * 7919) % 53 !== 0)]);
    expect(found.notices).toMatch(/[12](\.\d)?% of the visits seem to be missing/);
    await expectLine(found, LINES.serial);
  });

  test('a ragged start, and a gap in the middle', async () => {
    const found = await readLog([header, ...rows.slice(700, 3000), ...rows.slice(4000)], {
      silence: 'closed',
    });
    expect(found.notices).toMatch(/left out 1 gap of 4/);
    await expectLine(found, LINES.serial);
  });

  test.each([
    ['forward', 83, 2, 1],
    ['back', 293, 3, -1],
  ])('the clocks go %s', async (_, day, hour, way) => {
    const at = (time) => stamp(86_400 * (day - 0.5) + time + 3600 * way * Number(time >= 3600 * (12 + hour)));
    const found = await readLog(FORMS.spans(SERIAL, at));
    expect(found.notices).toContain('1 at a change of the clocks');
    await expectLine(found, LINES.serial);
  });

  test('rows in order of the stations, with the date in a column of its own', async () => {
    const apart = SERIAL.toSorted((a, b) => a.station.localeCompare(b.station)).map(
      ({ part, station: name, start, end }) =>
        [part, name, ...stamp(start).split(' '), stamp(end).slice(11)].join(),
    );
    await expectLine(await readLog(['serial,station,date,start,end', ...apart]), LINES.serial);
  });
});

test('names that come round again are those of carriers', async () => {
  const found = await readLog(FORMS.spans(SERIAL.map((visit) => ({ ...visit, part: visit.part % 20 }))));
  expect(found.notices).toContain('20 names of parts come round again');
  await expectLine(found, LINES.serial);
});

test('starts that include the wait for a machine are asked about', async () => {
  const before = new Map(
    SERIAL.filter((visit) => visit.station === 'mill').map(({ part, left }) => [part, left]),
  );
  const queued = SERIAL.map((visit) =>
    visit.station === 'pack' ? { ...visit, start: before.get(visit.part) } : visit,
  );
  await expectRefusal(readLog(FORMS.spans(queued)), /parts in work at a time at "pack"/);
});
