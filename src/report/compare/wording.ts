import {
  type Clock,
  hasCalendar,
  leadTimeHeading,
  meanRate,
  moneyRate,
  perWeek,
  rate,
  rateHeading,
  rateUnit,
} from '../clock.js';
import { inBrief, localTime, percent, signedPercent, significant, type TimeUnit, time } from '../format.js';
import { tasksElsewhere } from '../same-plan.js';
import { fieldValue } from '../scenario-names.js';
import { bufferList, sizeText } from '../sizes.js';
import { type Table, withoutEmptyColumns } from '../table.js';
import type {
  ChangedInput,
  ComparedRun,
  RunComparison,
  ScenarioComparison,
  ScenarioPlan,
  ThroughputChange,
} from './types.js';

// A comparison of two runs in sentences and tables. The command `compare` and a gate share them.

export type Runs = Pick<RunComparison, 'from' | 'to'>;

const SIDES = ['from', 'to'] as const;
/** Below this, a change would be printed as 0.00%. */
const SMALLEST_SHOWN = 5e-5;

const clockIn = ({ timeUnit }: ComparedRun, { workingTime }: ScenarioPlan): Clock => ({
  timeUnit,
  workingTime,
});

export function runText({ run, createdAt }: Pick<ComparedRun, 'run' | 'createdAt'>): string {
  return `${run} of ${localTime(createdAt)}`;
}

/** Such as "fell by 6.90% ± 0.14%, from 56.50 to 52.60 parts per hour". */
export function changeWords(runs: Runs, { throughput, plan }: ScenarioComparison): string {
  const { change, halfWidth } = throughput;
  const span = spanWords(runs, plan);
  if (change === null) return `went ${span}`;
  if (Math.abs(change) < SMALLEST_SHOWN) return `did not change: it went ${span}`;
  const size = `${percent(Math.abs(change), 2)}${marginText(throughput)}`;
  const isNoise = halfWidth !== null && Math.abs(change) <= halfWidth;
  return `${change < 0 ? 'fell' : 'rose'} by ${size}, ${span}${isNoise ? ', which is within the noise' : ''}`;
}

function marginText({ halfWidth }: ThroughputChange): string {
  return halfWidth === null ? '' : ` ± ${percent(Math.max(halfWidth, 2 * SMALLEST_SHOWN), 2)}`;
}

/** The change is in output per elapsed time. If the shifts differ, figures per working hour would not show it. */
function spanWords(runs: Runs, plan: ScenarioComparison['plan']): string {
  const [before, after] = SIDES.map((side) => clockIn(runs[side], plan[side]));
  if (before.timeUnit !== after.timeUnit)
    return `from ${meanRate(plan.from, before)} ${rateUnit(before)} to ${meanRate(plan.to, after)} ${rateUnit(after)}`;
  const [shareBefore, shareAfter] = [before, after].map(({ workingTime }) =>
    significant(workingTime?.share ?? 1, 9),
  );
  if (shareBefore === shareAfter)
    return `from ${meanRate(plan.from, before)} to ${meanRate(plan.to, after)} ${rateUnit(after)}`;
  const [from, to] = SIDES.map((side) => plan[side].throughput);
  return after.timeUnit
    ? `from ${perWeek(from)} to ${perWeek(to)} parts a week`
    : `from ${significant(from)} to ${significant(to)} parts per elapsed time unit`;
}

export function planSentence(runs: Runs, { from, to, stands }: ScenarioComparison['plan']): string {
  const before = planWords(from, to, runs.from);
  const after = planWords(to, from, runs.to);
  if (before === after)
    return stands
      ? `The plan still stands: ${after}.`
      : `The best plan is ${after}, on a line with other links.`;
  return stands
    ? `The plan still stands: ${before} is tied with the new best, ${after}.`
    : `The best plan changed from ${before} to ${after}.`;
}

/** With the counts and the tasks in which it differs from the other plan. */
function planWords(plan: ScenarioPlan, other: ScenarioPlan, { sizeUnit }: ComparedRun): string {
  const otherCounts = countsOf(other);
  const counts = [...countsOf(plan)].filter(([name, count]) => otherCounts.get(name) !== count);
  const tasks = tasksElsewhere(plan, other).map(([task, station]) => `'${task}' at ${station}`);
  const extras = [
    ...plan.options,
    ...counts.map(([name, count]) => `${count} ${name}`),
    ...(tasks.length > 0 ? [inBrief(tasks)] : []),
  ];
  return `buffers ${bufferList(plan.buffers, sizeUnit)}${extras.length > 0 ? ` (with ${extras.join(', ')})` : ''}`;
}

function countsOf({ pallets, counts }: ScenarioPlan): Map<string, number> {
  return new Map(Object.entries({ ...(pallets !== null && { pallets }), ...counts }));
}

/** The two plans side by side. A row that only one of them has is empty for the other. */
export function plansTable(runs: Runs, plan: ScenarioComparison['plan']): Table {
  const hasShifts = SIDES.some((side) => hasCalendar(clockIn(runs[side], plan[side])));
  const sections = SIDES.map((side, i) => planRows(runs[side], plan[side], plan[SIDES[1 - i]], hasShifts));
  const rows = sections[0].flatMap((_, section) => {
    const [before, after] = sections.map((own) => new Map(own[section]));
    const labels = [...new Set([...after.keys(), ...before.keys()])];
    return labels.map((label) => [label, before.get(label) ?? '', after.get(label) ?? '']);
  });
  return {
    headings: ['', runs.from.run, runs.to.run],
    rows: rows.filter(([, before, after]) => before || after),
  };
}

/** In sections, which keep their order whatever rows the other plan adds. */
function planRows(
  run: ComparedRun,
  plan: ScenarioPlan,
  other: ScenarioPlan,
  byWeek: boolean,
): [label: string, cell: string][][] {
  const { links, buffers, total, cost, options, throughput, wip, leadTime, profit } = plan;
  const clock = clockIn(run, plan);
  // Stations may share a name, and so may their links.
  const labelOf = (name: string, link: number): string =>
    links.indexOf(name) < link ? `${name} (buffer ${link + 1})` : name;
  return [
    links.map((name, link) => [labelOf(name, link), sizeText(buffers[link], link, run.sizeUnit)]),
    [['Places', String(total)]],
    [...countsOf(plan)].map(([name, count]) => [name, String(count)]),
    tasksElsewhere(plan, other).map(([task, station]) => [`Station of '${task}'`, station]),
    [
      ['Options', options.join(', ')],
      ['Cost', cost === total ? '' : significant(cost, 9)],
    ],
    [[rateHeading(clock), rate(plan, clock)]],
    [
      ['Parts per week', byWeek && run.timeUnit ? perWeek(throughput) : ''],
      ['Profit', profit === null ? '' : moneyRate(profit, clock)],
      ['WIP', wip === null ? '' : significant(wip)],
    ],
    [[leadTimeHeading(clock), leadTime === null ? '' : time(leadTime, run.timeUnit)]],
  ];
}

export function scenariosTable(comparison: RunComparison): Table {
  const { from, to, scenarios } = comparison;
  const rows = scenarios.map(({ scenario, throughput, plan }) => [
    scenario,
    throughput.change === null ? '' : `${signedPercent(throughput.change)}${marginText(throughput)}`,
    spanWords(comparison, plan),
    bufferList(plan.from.buffers, from.sizeUnit),
    bufferList(plan.to.buffers, to.sizeUnit),
  ]);
  const headings = ['Scenario', 'Change', 'Throughput', `Buffers in ${from.run}`, `Buffers in ${to.run}`];
  return withoutEmptyColumns({ headings, rows });
}

export function changedTable(runs: Runs, changed: ChangedInput[]): Table {
  return {
    headings: ['Input', runs.from.run, runs.to.run],
    rows: changed.map((input) => [input.key, ...valueTexts(runs, input)]),
  };
}

export function inputWords(runs: Runs, input: ChangedInput): string {
  const [before, after] = valueTexts(runs, input);
  return `${input.key} from ${before} to ${after}`;
}

/** Two values that rounding would make look alike are given in full. */
function valueTexts(runs: Runs, input: ChangedInput): string[] {
  const [before, after] = SIDES.map((side) => valueText(input, input[side], runs[side].timeUnit));
  return before === after ? SIDES.map((side) => JSON.stringify(input[side])) : [before, after];
}

function valueText({ key, from }: ChangedInput, value: unknown, unit: TimeUnit): string {
  if (value === null) return 'none';
  if (Array.isArray(value))
    return value.map((one) => (typeof one === 'object' ? JSON.stringify(one) : one)).join(', ');
  if (typeof value !== 'number') return String(value);
  return fieldValue(fieldIn(key), value, unit, typeof from === 'number' ? from : undefined);
}

/** The field that says what kind of number a key holds. */
function fieldIn(key: string): string {
  if (key.includes('.byProduct.')) return 'mean';
  if (key.startsWith('products.')) return 'share';
  const field = key.slice(key.lastIndexOf('.') + 1);
  return field === 'availability' || field === 'interest' ? 'share' : field;
}
