import { MEANINGS, type Meaning } from '../../discovery/meanings.js';
import { showValue as show } from '../../solver/checks.js';
import { counted, someOf } from './lists.js';

// What was ignored, skipped or assumed in reading a study. A notice is a code and its data; its words are made here.

type OfColumn = { column: string };
type Hidden = { noun: string; count: number; first: string[]; isFiltered: boolean };
type Target = { given: string; whileOpen: number; weekly: number };
type None = Record<string, never>;

const STATE_IS: Record<Meaning, string> = {
  running: 'work',
  down: 'stops',
  starved: 'starved',
  blocked: 'blocked',
  setup: 'set-ups',
  off: 'time off',
  ignore: 'no data',
  idle: 'starved or blocked',
};

const COUNT_IS = {
  proven: 'which is proven to be the fewest in the range that can reach the target',
  found:
    'the fewest for which a balance was found that reaches the target; it is not proven that fewer cannot',
  missed: 'the most that it may have, and no balance of them was found that reaches the target',
};

const WORDS = {
  'encoding-detected': ({ encoding }: { encoding: string }) =>
    `this is not UTF-8, so it was read as ${encoding}; --encoding gives another`,
  'decimal-point': ({ number }: { number: string }) =>
    `the point in ${number} was read as a decimal point; if it marks thousands, add --decimal comma`,
  'sheet-chosen': ({ sheet, flag }: { sheet: string; flag: string }) =>
    `read the sheet ${show(sheet)}; ${flag} chooses another`,
  'hidden-cells': ({ noun, count, first, isFiltered }: Hidden) =>
    `${counted(count, noun)} that the sheet ${isFiltered ? 'has filtered out' : 'keeps hidden'} (${first.join(', ')}${count > first.length ? ', ...' : ''}) ${count > 1 ? 'were' : 'was'} read like the others; ${noun === 'row' ? '--where keeps only some rows' : '--map HEADER=ignore leaves one out'}`,
  'formulas-without-values': ({ rows, first }: { rows: number; first: string }) =>
    `a formula has no stored value in ${counted(rows, 'row')}, such as ${first}; open the workbook in a spreadsheet and save it again`,
  'columns-ignored': ({ noun, names }: { noun: string; names: string[] }) =>
    `ignored ${noun}${names.length > 1 ? 's' : ''}: ${someOf(names, 30)}`,
  'rows-skipped': ({ rows }: { rows: string[] }) => `skipped, as no station: ${someOf(rows)}`,
  'rows-below-range': ({ row }: { row: string }) => `${row} lies right under the range, and was not read`,
  'stations-unlisted': ({ names }: { names: string[] }) =>
    `left out ${someOf(names.map(show))}, as not among the stations to read`,
  'takt-as-time': ({ column }: OfColumn) => `read ${show(column)} as the time that each station takes`,
  'remark-passed-over': ({ column, field, remark }: OfColumn & { field: string; remark: string }) =>
    `read ${show(column)} as plain ${field}, passing over ${show(remark)}`,
  'unit-of-row': ({ column, units }: OfColumn & { units: string }) =>
    `a bare number under ${show(column)} is taken to be in its row's ${show(units)} too`,
  'column-flag-ignored': (_: None) => 'ignored --column: it is for logs, and this is a table of stations',
  'std-as-deviation': ({ column }: OfColumn) =>
    `read ${show(column)} as a standard deviation, and not as a standard time`,
  triangular: (_: None) => 'the shortest, middle and longest times were read as a triangular distribution',
  'rows-joined': ({ column, meaning }: OfColumn & { meaning: string }) =>
    `rows with the same ${show(column)} were read as ${meaning}`,
  'order-of-table': ({ column }: OfColumn) => `the order of the stations is taken from ${show(column)}`,
  'order-of-log': ({ source }: { source: string }) =>
    `the order of the stations is taken from ${source}; --stations gives another`,
  'columns-as-stations': ({ others }: { others: string[] }) =>
    `read each column as the times of one station${others.length > 0 ? `, but for ${others.map(show).join(', ')}` : ''}; --stations chooses others`,
  'reading-skipped': ({ text }: { text: string }) => `skipped ${show(text)} among the readings`,
  'average-differs': ({ cell, average }: { cell: string; average: number }) =>
    `${cell}: ${average} is not the average of the readings, which were used`,
  'times-skipped': ({ read, origin, skipped }: { read: number; origin: string; skipped: string[] }) =>
    `read ${read} times from ${origin}; skipped ${skipped.join(', ')}`,
  'time-shared': ({ column }: OfColumn) =>
    `each row's time was shared among the parts in ${show(column)}. Single parts vary more than such averages do; --set gives a station another cv`,
  'time-not-shared': ({ column }: OfColumn) =>
    `each time was read as that of one part, however many ${show(column)} counts; if it is that of all of them, --set gives the station a batch`,
  'serial-days': (_: None) =>
    'start and end were read as the day numbers of a spreadsheet; if they are not, put their unit in the header',
  'packed-times': ({ column, format }: OfColumn & { format: string }) =>
    `the digits under ${column} were read as ${format}; if they are not, put their unit in the header`,
  'twelve-hours': ({ time }: { time: string }) =>
    `the hours run from 1 to 12 without AM or PM; those before ${time} were taken to be in the afternoon`,
  'date-of-shift': ({ time }: { time: string }) =>
    `the date stays the same past midnight, so it was read as that of the shift, and times before ${time} as on the next day`,
  'durations-preferred': ({ disagreement }: { disagreement: string }) =>
    `${disagreement}. The durations were used`,
  'unit-from-timestamps': ({ column, unit }: OfColumn & { unit: string }) =>
    `${show(column)} and the timestamps agree if that is in ${unit}, so it was read so`,
  'machines-of-log': ({ station, count }: { station: string; count: number }) =>
    `${show(station)} has ${count} machines in the log, which were read as working side by side`,
  'rows-unordered': ({ count }: { count: number }) =>
    `${counted(count, 'row')} came out of order, which was put right`,
  'gaps-in-log': ({ count, time, clockChanges }: { count: number; time: string; clockChanges: number }) =>
    `left out ${counted(count, 'gap')} of ${time} in all, in which no station did anything${clockChanges > 0 ? `; ${clockChanges} at a change of the clocks` : ''}${count > clockChanges ? '; --silence stop counts such time as stops of the whole line' : ''}`,
  'line-stops': ({ count, time, percent }: { count: number; time: string; percent: number }) =>
    `all stations stood still together ${counted(count, 'time')}, for ${time} in all. That was read as stops of the whole line, which take ${percent}% of its time; if it was closed or not logged then, add --silence closed`,
  'utc-offsets': ({ count }: { count: number }) =>
    `the offset from UTC changes ${counted(count, 'time')}; times were taken in UTC, and working hours by the local clock`,
  'clocks-apart': ({ offsets }: { offsets: { station: string; time: string; isAhead: boolean }[] }) =>
    `the hand-overs of parts show clocks that differ from the others, which was corrected: ${someOf(
      offsets.map(
        ({ station, time, isAhead }) => `${show(station)} is ${time} ${isAhead ? 'ahead' : 'behind'}`,
      ),
      40,
    )}`,
  'times-rounded': ({ step, hides }: { step: string; hides: string[] }) =>
    `the times are rounded to ${step}. The spread that this adds was taken out, but it hides ${hides.join('; ')}`,
  'hours-of-log': ({ hours }: { hours: string[] }) =>
    `the log shows working hours of ${hours.map(show).join(' and ')}; no time outside them was counted as work`,
  'ragged-log': ({ early, late }: { early: number; late: number }) =>
    `the log has only some visits of ${counted(early + late, 'part')}: ${early} in the line where it begins, and ${late} where it ends`,
  'scans-lost': ({ percent }: { percent: number }) =>
    `${percent}% of the visits seem to be missing from the log; those parts were taken to have made them`,
  'cycles-of-scans': ({ cycles }: { cycles: [station: string, count: number][] }) =>
    `with one scan for each visit, the times are those of cycles in which a station was neither starved nor blocked: ${someOf(
      cycles.map(([station, count]) => `${count} at ${show(station)}`),
      40,
    )}`,
  'waits-for-material': ({ station, percent }: { station: string; percent: number }) =>
    `${show(station)} stood with room for a part for about ${percent}% of its time. That was taken as a wait for material, which the model does not have`,
  'loading-counted': ({ station, time }: { station: string; time: string }) =>
    `${show(station)} usually stands for ${time} between two parts, which was added to its time`,
  'ends-hold-blocking': ({ station, count }: { station: string; count: number }) =>
    `${counted(count, 'visit')} to ${show(station)} ended only when there was room for the part, so their work was estimated from the others`,
  'priority-assumed': ({ station, to }: { station: string; to: string }) =>
    `parts from ${show(station)} were given priority at ${show(to)}, which the log does not show; without it the loop could lock up`,
  'carriers-of-log': ({ count, first }: { count: number; first: string }) =>
    `the ${count} names of parts come round again, so they were read as carriers that are loaded at ${show(first)}`,
  'counter-resets': ({ count }: { count: number }) =>
    `a counter fell or jumped ${counted(count, 'time')}; the parts made just then were estimated from its pace`,
  'states-read': (states: Record<Meaning, string[]>) => {
    const meanings = MEANINGS.filter((meaning) => states[meaning].length > 0);
    const read = meanings.map(
      (meaning) => `${someOf(states[meaning].map(show), 12)} as ${STATE_IS[meaning]}`,
    );
    return `read ${read.join('; ')}${states.down.length > 0 ? '' : '; and no state as a stop'}; --state gives another meaning`;
  },
  'split-assumed': ({ station, rule }: { station: string; rule: string }) =>
    `the parts take several routes after ${show(station)}. Without times, the log does not show how they choose, so they were taken to go ${rule}; --set gives the station another split`,
  'buffers-never-full': ({ links }: { links: string[] }) =>
    `the log does not give today's buffers, so nothing is compared with them or with the log: ${someOf(links)} never filled`,
  'log-in-seconds': (_: None) =>
    "the study's times have no unit, and were taken as seconds; --time-unit gives another",
  'centres-shared': ({ names }: { names: string[] }) =>
    `${someOf(names.map(show))} ${names.length > 1 ? 'come' : 'comes'} more than once, so the steps there share its machines; --as stations gives each step its own`,
  'products-pooled': ({ column }: OfColumn) =>
    `the times of all products in ${show(column)} were pooled, station by station`,
  'samples-of-another': ({ owner, user }: { owner: string; user: string }) =>
    `these are times of ${show(owner)}, and are used for ${show(user)}`,
  'machines-skipped': ({ names }: { names: string[] }) =>
    `skipped ${someOf(names.map(show), 12)}, as no station of this line`,
  'stops-joined': ({ station, count }: { station: string; count: number }) =>
    `${counted(count, 'row')} of ${show(station)} began during another of its stops, and ${count > 1 ? 'were' : 'was'} taken as part of that one`,
  'causes-left-out': ({ causes }: { causes: string[] }) =>
    `left out ${someOf(causes.map(show))}, as waits or time off and no stops; --state gives a cause another meaning, such as down`,
  'covers-assumed': ({ time }: { time: string }) =>
    `the line was taken to run for all of the ${time} from the first stop to the last; --covers gives another time`,
  'outer-buffer': ({ station }: { station: string }) =>
    `ignored the buffer of ${station}: it is not between two stations`,
  'mostly-down': ({ station }: { station: string }) =>
    `${station} is under repair for longer than it works; check mtbf and mttr`,
  'large-cv': ({ station, cv }: { station: string; cv: number }) =>
    `${station} has a cv of ${cv}, which is ${Number((100 * cv).toPrecision(15))}%; write ${cv}% if that is meant`,
  'set-fills-nothing': ({ key }: { key: string }) =>
    `set: ${show(key)} fills nothing, since no station lacks it and needs it; name a station to replace its own`,
  'target-around-the-clock': ({ given, whileOpen, weekly }: Target) =>
    `the target of ${given} counts the closed hours too, so it asks for ${whileOpen} per working hour; for ${given} while the line is open, give ${weekly}/week`,
  'listed-order': (_: None) =>
    'no column gives the predecessors of the tasks, so they keep their listed order; a column "after" lets them move more freely',
  'tasks-added-up': ({ reason }: { reason: string }) =>
    `the tasks were only added up, and cannot be moved: ${reason}`,
  'spread-of-distribution': ({ names }: { names: string[] }) =>
    `the distribution of ${someOf(names)} fixes the spread there, so that of the tasks is not used`,
  'station-count': ({ count, verdict }: { count: number; verdict: keyof typeof COUNT_IS }) =>
    `the line has ${counted(count, 'station')}, ${COUNT_IS[verdict]}`,
  'cycle-time-unused': ({ cycleTime }: { cycleTime: number }) =>
    `the number of stations is given, so the file's cycle time of ${cycleTime} is no target`,
  'vary-ignored': (_: None) => 'ignored vary, which is for optimize and sweep',
  'only-in-vary': ({ key }: { key: string }) =>
    `${show(key)} comes from vary alone, so the line as understood shows its first value`,
} satisfies Record<string, (data: never) => string>;

export type NoticeCode = keyof typeof WORDS;
export type NoticeData<Code extends NoticeCode> = Parameters<(typeof WORDS)[Code]>[0];

/** `place` is the file that it concerns, if that is not the study's own. */
export type Notice = {
  [Code in NoticeCode]: { code: Code; data: NoticeData<Code>; place?: string };
}[NoticeCode];

export function wordsOf({ code, data, place }: Notice): string {
  const words = (WORDS[code] as (data: unknown) => string)(data);
  return place ? `${place}: ${words}` : words;
}
