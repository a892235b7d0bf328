import { utils, write } from '@e965/xlsx';
import { linkName } from '../solver/model/links.js';
import { WEEK } from '../solver/model/working-time.js';
import { meanFor } from '../solver/tasks/task.js';
import type { Study } from '../study/types.js';
import { adviceSentences, linkOfLever } from './advice.js';
import {
  hasCalendar,
  leadTimeHeading,
  perMoneyTime,
  perRateTime,
  shownHalfWidth,
  shownMoney,
  shownRate,
} from './clock.js';
import { atKnee } from './knee.js';
import { lineTables } from './line-tables.js';
import { allMovesTable, moveText } from './moves.js';
import { lengthOf } from './sizes.js';
import type { AllocationSummary, Summary } from './summary.js';
import { effectScale } from './sweep-tables.js';
import { bottleneckSentence, certaintySentence, headline, lossKindOf } from './wording.js';
import { linesWithTasks } from './yamazumi.js';

/** Figures stay numbers, to calculate with. A text is written as a text cell, which no spreadsheet runs as a formula. */
type Rows = (string | number | null | undefined)[][];

const WIDTH = { least: 10, most: 44 };
const LONGEST_CELL = 32_767;

/** Empty unless the study gives the length of a year. */
function appraisalRows({
  investment,
  annualGain,
  paybackMonths,
  npv,
  life,
  interest,
  currency,
}: Summary): Rows {
  const rows: Rows = [
    ['Investment', investment, currency],
    ['Annual gain', annualGain, currency],
    ['Payback', paybackMonths, 'months'],
    ['NPV', npv, currency],
    ['Life', life, 'years'],
    ['Interest', interest, 'a year'],
  ];
  return annualGain === null ? [] : rows.filter(([, value]) => value !== null);
}

function leverRows(summary: Summary): Rows {
  const { levers, sizeUnit } = summary;
  const rows = levers.map((lever) => {
    const { station, name, field, stop, product, linkTo, from, to, gain, halfWidth } = lever;
    const placesPerUnit = sizeUnit?.places[linkOfLever(lever, summary)];
    const what = `${field}${linkTo ? ` to ${linkTo}` : ''}${placesPerUnit ? ` (${sizeUnit.name})` : ''}`;
    const scale = placesPerUnit ?? 1;
    return [station ?? name, what, stop, from / scale, to / scale, gain, halfWidth, product];
  });
  return [['Station', 'Field', 'Stop', 'From', 'To', 'Gain', '± (95%)', 'Product'], ...rows];
}

function planRows(summary: Summary): Rows {
  const rows = summary.planScenarios.flatMap(({ plan, buffers, cost, options, byScenario }) =>
    byScenario.map((own) => [
      plan,
      own.scenario,
      own.weight,
      shownRate(own, summary),
      shownHalfWidth(own, summary),
      own.profit && shownMoney(own.profit, summary),
      own.regret,
      cost,
      options.join(', '),
      buffers.join(', '),
    ]),
  );
  const figures = [`Parts ${perRateTime(summary)}`, '± (95%)', `Profit ${perMoneyTime(summary)}`];
  return [['Plan', 'Scenario', 'Weight', ...figures, 'Regret', 'Cost', 'Options', 'Places'], ...rows];
}

function uncertaintyRows(summary: Summary): Rows {
  const { range, gainRange, drivers, worthMeasuring } = summary;
  if (!range) return [];
  const shown = (throughput: number): number => shownRate({ throughput }, summary);
  const pointsOf = ({ mean, p05, p50, p95 }: typeof range): number[] => [mean, p05, p50, p95];
  const lossOf = (key: string): number | undefined => worthMeasuring.find((one) => one.key === key)?.loss;
  return [
    ['', 'Mean', '5% lie below', 'Median', '95% lie below'],
    [`Parts ${perRateTime(summary)}`, ...pointsOf(range).map(shown)],
    ...(gainRange ? [['Gain over today', ...pointsOf(gainRange)]] : []),
    [],
    ['Input', 'At its lower end', 'At its upper end', "The plan's loss at its worse end"],
    ...drivers.map(({ key, low, high }) => [key, shown(low), shown(high), lossOf(key)]),
  ];
}

/** A row for each point of each curve. A value is a number as in SQL, so a time is in seconds. */
function effectRows(summary: Summary): Rows {
  const { heading, figureOf } = effectScale(summary);
  const rows = summary.effects.flatMap(({ title, share, curve }) =>
    curve.map((point) => [title, share, point.text, point.value, figureOf(point)]),
  );
  return [['Input', 'Share of variance', 'At', 'Value', heading], ...rows];
}

/** Every task, at its station in the plan. A new line has no stations of today. */
function taskRows(summary: Summary, study: Study): Rows {
  const { today, planned } = linesWithTasks(summary, study) ?? { today: study, planned: study };
  const { tasks = [], stations, isNewLine } = planned;
  const span = summary.timeUnit ? ' (s)' : '';
  const products = [...new Set(tasks.flatMap(({ byProduct = {} }) => Object.keys(byProduct)))];
  const namesIn = (named: { name?: string }[], indexes: number[] = []): string =>
    indexes.map((index) => named[index].name).join(', ');
  const rows = tasks.map((task, index) => {
    const from = today.tasks?.[index].station ?? task.station;
    return [
      task.name,
      stations[task.station].name,
      isNewLine ? null : stations[from].name,
      !isNewLine && from !== task.station ? 'yes' : 'no',
      task.mean,
      task.variance === null ? null : Math.sqrt(task.variance),
      namesIn(tasks, task.after),
      namesIn(stations, task.at),
      namesIn(tasks, task.with),
      ...products.map((product) => meanFor(task, product)),
    ];
  });
  const times = [`Mean${span}`, `SD${span}`];
  const ofProducts = products.map((product) => `Mean for ${product}${span}`);
  return [
    ['Task', 'Station', 'Today', 'Moves', ...times, 'After', 'Only at', 'With', ...ofProducts],
    ...rows,
  ];
}

/** A run's results as an xlsx file. */
export function resultsWorkbook(summary: Summary, study: Study): Buffer {
  const { best, baseline, evenSplit, stations, links, timeUnit, sizeUnit, meanLevels } = summary;
  const per = perRateTime(summary);
  const span = timeUnit ? ' (s)' : '';
  const ifWeekly = <Cell>(cell: Cell): Cell[] => (hasCalendar(summary) ? [cell] : []);
  // Sizes are in the study's unit, if it has one, and their headings name it.
  const inUnit = sizeUnit ? ` (${sizeUnit.name})` : '';
  const ifInUnit = <Cell>(cell: Cell): Cell[] => (sizeUnit ? [cell] : []);
  const sizeOf = (places: number | undefined, link: number): number | undefined =>
    places && places / (sizeUnit?.places[link] ?? 1);
  const headings = [
    ...ifInUnit(`Buffers${inUnit}`),
    'Places',
    'Cost',
    `Parts ${per}`,
    '± (95%)',
    ...ifWeekly('Parts per week'),
    'WIP',
    `${leadTimeHeading(summary)}${span}`,
    `Profit ${perMoneyTime(summary)}`,
    'Pallets',
    'Options',
  ];
  const linkNames = links.map((link) => linkName(stations, link));
  const onlyLinkOf = (position: number): number =>
    links.filter(({ from }) => from === position).length === 1
      ? links.findIndex(({ from }) => from === position)
      : -1;
  const figures = (plan: AllocationSummary): Rows[number] => [
    ...ifInUnit(lengthOf(plan.buffers, sizeUnit)),
    plan.total,
    plan.cost,
    shownRate(plan, summary),
    shownHalfWidth(plan, summary),
    ...ifWeekly(WEEK * plan.throughput),
    plan.wip,
    plan.leadTime,
    plan.profit && shownMoney(plan.profit, summary),
    plan.pallets,
    plan.options.join(', '),
    ...plan.buffers.map(sizeOf),
    ...Object.values(plan.counts),
  ];
  const plans = (labels: string[], rows: [Rows[number], AllocationSummary | null][]): Rows => [
    [...labels, ...headings, ...linkNames.map((name) => name + inUnit), ...Object.keys(best?.counts ?? {})],
    ...rows.flatMap(([own, plan]) => (plan ? [[...own, ...figures(plan)]] : [])),
  ];
  const [names, ...layouts] = plans(
    [''],
    [
      [
        [
          summary.scenarios.length > 0 && !summary.isToday
            ? `Today's buffers, with ${summary.title}`
            : 'Today',
        ],
        baseline,
      ],
      [['Recommended'], best],
      [['Even split'], evenSplit],
    ],
  );
  const notes = [
    headline(summary),
    ...adviceSentences(summary),
    bottleneckSentence(summary),
    certaintySentence(summary),
  ];

  const isByLength = Boolean(sizeUnit) && summary.investment === null;
  const moves = allMovesTable(summary);

  const sheets: Record<string, Rows> = {
    Answer: names.map((name, row) => [name, ...layouts.map((layout) => layout[row])]),
    Investment: appraisalRows(summary),
    Notes: [
      [summary.name],
      ...[...notes, ...summary.warnings, ...summary.notices].filter(Boolean).map((note) => [note]),
    ],
    Stations: [
      [
        'Station',
        'Machines',
        `Mean${span}`,
        'SCV',
        'Working',
        'Blocked',
        'Starved',
        'Down',
        `Buffer after${inUnit}`,
        `Mean level${inUnit}`,
        'Waiting',
        'Off',
      ],
      ...stations.map(({ name, machines, mean, scv, working, blocked, starved, down, waiting, off }, i) => [
        ...[
          name,
          machines,
          mean,
          scv,
          working,
          blocked,
          starved,
          down,
          sizeOf(best?.buffers[onlyLinkOf(i)], onlyLinkOf(i)),
          sizeOf(meanLevels[onlyLinkOf(i)], onlyLinkOf(i)),
          waiting,
          off,
        ],
      ]),
    ],
    Moves: [moves.headings, ...moves.rows],
    Tasks: taskRows(summary, study),
    'Each further move': plans(
      ['Most moves', 'Moves'],
      summary.byMoves.map((plan) => [[plan.maxMoves, plan.moves?.map(moveText).join('; ')], plan]),
    ),
    Links: [
      ['Link', ...ifInUnit(`Buffer${inUnit}`), 'Places', `Mean level${inUnit}`, `Parts ${per}`],
      ...linkNames.map((name, link) => [
        name,
        ...ifInUnit(sizeOf(best?.buffers[link], link)),
        best?.buffers[link],
        sizeOf(meanLevels[link], link),
        summary.linkFlows[link] && shownRate({ throughput: summary.linkFlows[link] }, summary),
      ]),
    ],
    Resources: [
      ['Resource', 'Count', 'Busy'],
      ...summary.resources.map(({ name, count, busy }) => [name, count, busy]),
    ],
    Alternatives: plans(
      ['Loses', 'Of', 'Tied'],
      summary.alternatives.map((plan) => [
        [plan.loss, lossKindOf(summary, plan), plan.tied ? 'yes' : 'no'],
        plan,
      ]),
    ),
    Budgets: plans(
      [isByLength ? `Budget${inUnit}` : 'Budget'],
      summary.frontier.map((plan) => [[isByLength ? lengthOf(plan.buffers, sizeUnit) : plan.budget], plan]),
    ),
    Scenarios: plans(
      ['Scenario'],
      summary.scenarios.map(atKnee).map(({ title, best: own }) => [[title], own]),
    ),
    'Plans by scenario': planRows(summary),
    Effects: effectRows(summary),
    Uncertainty: uncertaintyRows(summary),
    'What to fix': leverRows(summary),
    'Line as read': lineTables(study).flatMap(({ headings: own, rows }) => [own, ...rows, []]),
  };

  const book = utils.book_new();
  for (const [name, rows] of Object.entries(sheets).filter(([, { length }]) => length > 1)) {
    const cells = rows.map((row) =>
      row.map((cell) => (typeof cell === 'string' ? cell.slice(0, LONGEST_CELL) : cell)),
    );
    const widthOf = (column: number): number =>
      Math.max(
        WIDTH.least,
        ...rows.map(({ [column]: cell }) =>
          typeof cell === 'string' ? Math.min(WIDTH.most, cell.length + 2) : 0,
        ),
      );
    const columns = Array.from({ length: Math.max(...rows.map(({ length }) => length)) }, (_, column) => ({
      wch: widthOf(column),
    }));
    utils.book_append_sheet(book, { ...utils.aoa_to_sheet(cells), '!cols': columns }, name);
  }
  return write(book, { type: 'buffer', bookType: 'xlsx', compression: true });
}
