import { utils, write } from '@e965/xlsx';
import { describe, expect, test } from 'vitest';
import { newFile } from '../support/files.js';
import { imported, inspected, meanOf } from '../support/inspecting.js';
import { MONDAY } from '../support/logs.js';
import { read, readRows } from '../support/reading.js';

// One paced line in the spellings of time that plants' systems export. Every 67 s a part takes 41 s and then 23 s.

const HOUR = 3600;
const CYCLE = 67;
const TIMES = [
  ['saw', 41],
  ['mill', 23],
];
const timesOf = ({ stations }) => stations.map((station) => [station.name, meanOf(station)]);
const pad = (number, length = 2) => String(number).padStart(length, '0');

/** Fills a pattern such as "<D>.<M>.<Y>" for so many seconds after midnight on Monday, 5 January 2026. */
const spelt = (pattern) => (seconds) => {
  const [Y, M, D, h, m, s] = new Date(1000 * (MONDAY + seconds)).toISOString().split(/\D/);
  const isMorning = Number(h) < 12;
  const fields = {
    Y,
    y: Y.slice(2),
    M,
    D,
    h,
    m,
    s,
    I: pad(Number(h) % 12 || 12),
    W: D === '05' ? 'Mon' : 'Tue',
  };
  return pattern.replace(/<(\w)>|<(.+?)\|(.+?)>/g, (_, key, am, pm) => fields[key] ?? (isMorning ? am : pm));
};
const stopwatch = (seconds) => `${Math.floor(seconds / 60)}:${pad(seconds % 60)}`;

/** `cellsOf` gives the cells of a visit's start and end. */
function logOf(header, cellsOf, { from = 23 * HOUR, parts = 120 } = {}) {
  const rows = Array.from({ length: parts }, (_, part) => {
    const start = from + CYCLE * part;
    return [
      [`P${part}`, 'saw', ...cellsOf(start, start + 41)].join(';'),
      [`P${part}`, 'mill', ...cellsOf(start + 41, start + 64)].join(';'),
    ];
  });
  return [`part;station;${header}`, ...rows.flat()];
}
const spans = (spell, options, header = 'start;end') => logOf(header, (...ends) => ends.map(spell), options);

/** Every row was used, and lies where it belongs: the line makes one part in each cycle, and never stands. */
function expectLine(found) {
  expect(timesOf(found)).toEqual(TIMES);
  expect(found).toMatchObject({ inSeconds: true, leftOut: [], stops: undefined });
  expect(found.logged.elapsed / found.logged.made).toBeCloseTo(CYCLE, -0.5);
}

/** The mapping with the answer of this number to the first question. */
async function answered(log, answer) {
  const { questions, doubts } = await inspected(log);
  const [{ flag, key, value }] = [...questions, ...doubts][0].answers[answer];
  return { [flag]: key ? { [key]: value } : value };
}

describe('a log that runs past midnight', () => {
  test.each([
    '<Y><M><D><h><m><s>',
    '<Y><M><D><h><m><s>000',
    '<y><M><D><h><m><s>',
    '<Y><M><D>T<h><m><s>',
    '<Y><M><D>_<h><m><s>',
    '<Y><M><D> <h>:<m>:<s>',
    '<D>.<M>.<Y> <h>.<m>.<s>',
    '<Y>-<M>-<D>_<h>-<m>-<s>',
    '<Y>-<M>-<D>-<h>.<m>.<s>.000000',
    '<Y>-<M>-<D> <h>:<m>:<s>:000',
    '<Y>-<M>-<D> <h>:<m>:<s> CET',
    '<y>/<M>/<D> <h>:<m>:<s>',
    '<W> Jan <D> <h>:<m>:<s> <Y>',
    '<W>, <D> Jan <Y> <h>:<m>:<s> -0500',
    '<W> Jan <D> <Y> <h>:<m>:<s> GMT+0100 (Central European Standard Time)',
    '<D>-JAN-<y> <I>.<m>.<s>.000000 <AM|PM>',
    '<D> ene <Y> <I>:<m>:<s> <a. m.|p. m.>',
    '<Y>年<M>月<D>日 <上午|下午><I>:<m>:<s>',
    '<h>:<m>:<s> <D>/<M>/<Y>',
  ])('is read from %s', async (pattern) => {
    expectLine(await imported(spans(spelt(pattern))));
  });

  test.each([
    ['the ticks of .NET', (seconds) => `${MONDAY + seconds + 62_135_596_800}0000000`],
    [
      'hours that go on counting',
      (seconds) => `${Math.floor(seconds / HOUR) + 1}:${spelt('<m>:<s>')(seconds)}`,
    ],
    [
      'days and a clock',
      (seconds) => `${Math.floor(seconds / 24 / HOUR)} days ${spelt('<h>:<m>:<s>')(seconds)}`,
    ],
  ])('is read from %s', async (_, spell) => {
    expectLine(await imported(spans(spell)));
  });

  test('may have its dates apart, as digits, or one for each end', async () => {
    const digits = (start, end) => [spelt('<Y><M><D>')(start), ...[start, end].map(spelt('<h><m><s>'))];
    expectLine(await imported(logOf('date;start;end', digits)));
    const halves = spelt('<D>/<M>/<Y>;<h>:<m>:<s>');
    expectLine(await imported(spans(halves, {}, 'start date;start time;end date;end time')));
  });

  test('may keep the date of its shift', async () => {
    const cellsOf = (start, end) => ['2026-01-05', ...[start, end].map(spelt('<h>:<m>:<s>'))];
    const found = await imported(logOf('date;start;end', cellsOf));
    expectLine(found);
    expect(found.notices).toContain('read as that of the shift');
  });

  test('is read again by the mapping that was proposed for it', async () => {
    const log = spans(spelt('<y><M><D><h><m><s>'));
    const { mapping } = await inspected(log);
    expect(mapping.map.start).toBe('start (yymmddhhmmss)');
    expectLine(await imported(log, mapping));
  });
});

test('a stop that has a date for each end may last for days', async () => {
  const stops = [
    'machine;start date;start time;end date;end time;cause',
    'saw;05.01.2026;10:00;07.01.2026;09:00;spindle',
    'saw;12.01.2026;10:00;12.01.2026;11:00;jam',
  ];
  const downtime = newFile('stops.csv', stops.join('\n'));
  const { stations } = await readRows(['name,mean', 'saw,41s'], { downtime, covers: '1000h' });
  expect(stations[0].stops.map(({ mttr }) => mttr)).toEqual([47 * HOUR, HOUR]);
});

test('plain numbers are not taken for packed digits, and a unit overrules those', async () => {
  const seconds = await imported(spans(String, { from: 73_000 }), { timeUnit: 's' });
  expectLine(seconds);
  expect(seconds.notices).not.toContain('hhmm');
  const overruled = await imported(spans(spelt('<h><m><s>'), { from: 7 * HOUR }, 'start (ms);end (ms)'));
  expect(meanOf(overruled.stations[0])).toBeLessThan(1);
});

describe('a clock of twelve hours without AM or PM', () => {
  const spell = spelt('<Y>-<M>-<D> <I>:<m>:<s>');

  test('is read where the line works for part of the day', async () => {
    expectLine(await imported(spans(spell, { from: 11.5 * HOUR })));
  });

  test('keeps the order of each part where there is no date', async () => {
    // The mill is five parts behind the saw, so some pass the one before one o'clock and the other after.
    const delayed = (start, end) => [start, end].map((time) => time + (end - start === 23 ? 5 * CYCLE : 0));
    const cellsOf = (start, end) => delayed(start, end).map(spelt('<I>:<m>:<s>'));
    const found = await imported(logOf('start;end', cellsOf, { from: 12 * HOUR }));
    expect(timesOf(found)).toEqual(TIMES);
    expect(found.stations.map(({ feeds }) => feeds)).toEqual([undefined, undefined]);
  });

  test('gives only the times where it works for longer', async () => {
    const log = spans(spell, { from: 6 * HOUR, parts: 800 });
    await expect(imported(log)).rejects.toThrow('without AM or PM');
    expect(timesOf(await imported(log, await answered(log, 0)))).toEqual(TIMES);
  });

  test('is not seen in a morning that is listed from its last row to its first', async () => {
    const [header, ...rows] = spans(spell, { from: 1.5 * HOUR, parts: 600 });
    expectLine(await imported([header, ...rows.toReversed()]));
  });
});

describe('readings of a stopwatch', () => {
  test.each(['(mm:ss)', '(min)'])('are minutes and seconds under %s', async (unit) => {
    expectLine(await imported(spans(stopwatch, { from: 0 }, `start ${unit};end ${unit}`)));
  });

  test('are asked about where they pass 24, and doubted where they begin at 0', async () => {
    const long = spans(stopwatch, { from: 0, parts: 30 });
    await expect(imported(long)).rejects.toThrow('no times of day');
    expect(timesOf(await imported(long, await answered(long, 0)))).toEqual(TIMES);
    expect(meanOf((await imported(long, await answered(long, 1))).stations[0])).toBe(41 * 60);

    const short = spans(stopwatch, { from: 0, parts: 15 });
    expect((await imported(short)).doubts).toMatchObject([{ code: 'time-format' }]);
    expect(timesOf(await imported(short, await answered(short, 0)))).toEqual(TIMES);
    expect((await imported(spans(stopwatch, { from: 8 * 60, parts: 12 }))).doubts).toEqual([]);
  });
});

describe('what a spreadsheet has spoilt', () => {
  test.each([
    [spelt('<m>:<s>.0'), 'drops the date and the hour'],
    [(seconds) => (1000 * (MONDAY + seconds)).toExponential(5).toUpperCase(), 'hold no time'],
  ])('is refused: %#', async (spell, cause) => {
    await expect(imported(spans(spell))).rejects.toThrow(cause);
  });

  const workbookOf = (z, scale) => {
    const rows = TIMES.map(([name, time]) => [name, { t: 'n', v: (scale * time) / 24 / HOUR, z }]);
    const sheet = utils.aoa_to_sheet([['station', 'cycle time (mm:ss)'], ...rows]);
    return newFile('line.xlsx', write(utils.book_new(sheet, 'Line'), { type: 'buffer', bookType: 'xlsx' }));
  };

  test.each([
    ['CSV', () => ['station,cycle time (mm:ss)', 'saw,00:41:00', 'mill,00:23:00']],
    ['a workbook', () => workbookOf('h:mm', 60)],
  ])('minutes that became hours in %s are asked about', async (_, sourceOf) => {
    const source = sourceOf();
    await expect(imported(source)).rejects.toThrow('what a spreadsheet makes of a typed 0:50');
    expect(timesOf(await imported(source, await answered(source, 0)))).toEqual(TIMES);
    expect(meanOf((await imported(source, await answered(source, 1))).stations[0])).toBe(41 * 60);
  });

  test('whole minutes in a format of minutes and seconds are what they show', async () => {
    expect(meanOf((await imported(workbookOf('mm:ss', 60))).stations[0])).toBe(41 * 60);
  });
});

test.each([
  ['time (TMU)', '2500'],
  ['time (cmin)', '150'],
  ['time (min:sec)', '1:30'],
  ['time (mm:ss:cc)', '01:30:00'],
  ['time', "1'30''"],
  ['time', '1′30″'],
  ['time', '1分30秒'],
  ['time', '0.00:01:30'],
  ['rate (Stk/h)', '40'],
])('under %s, %s is 90 s', async (header, cell) => {
  const { stations } = await read('line.csv', `station;${header};cv\nsaw;${cell};0`);
  expect(stations[0].mean).toBeCloseTo(90, 9);
});
