import { parseLabel } from '../../../importer/detect/labels.js';
import type { Mapping } from '../../../importer/mapping/mapping.js';
import { someOf } from '../../../importer/values/lists.js';
import type { Answer, Question, Setting } from '../../../importer/values/questions.js';
import type { TableView } from '../../engine/import/view.js';
import type { Opened } from '../../engine/open.js';
import { isOfStations } from '../missing-value.js';
import type { Updater } from '../workspace.js';
import { withCells, withEntry, withMapping, withSettings } from './edits.js';
import { labelOfField, TIME_UNITS } from './meanings.js';
import { titleOfTable } from './roles.js';

// What is still to be settled. An answer only sets a control of the screen, where it stays in sight and can be changed.

export interface Prompt {
  text: string;
  /** Where its controls are. */
  table?: TableView;
  question?: Question;
  answers: [label: string, Updater][];
  /** The line can be used without an answer. */
  isOptional?: boolean;
}

/** A word in capitals stands for something that the user must fill in. */
const BLANK = /\b(NUMBER|TIME|DURATION|COUNT|SHARE|NAME|HEADERS?|CELLS|ROW|FIELD|MEANING|RANGE|A,B\+C,D)$/;
/** Each value has its own row in a table, so no answer can be taken for that of another. */
const BY_VALUE: Partial<Record<Setting['flag'], (values: string) => string>> = {
  state: (values) => `No meaning is known for ${values}. Choose one for each in the table of states.`,
  event: (values) => `No meaning is known for ${values}. Choose one for each in the table of events.`,
  rename: (values) =>
    `No station is named ${values}. Say in the table of names which station each is, if any.`,
};
const NO_KIND =
  'The columns are not known by their headers. Choose what each one is, in the menu above it. A table needs at least a cycle time or a rate.';
/** A new line starts with a station for so many tasks, until the user gives a number. */
const TASKS_OF_STATION = 3;
const USUAL_UNITS = 3;
const BARE_NUMBER = /^[\d.,]+$/;

/** `tables` have the user's latest settings. */
export function promptsOf(opened: Opened, tables: TableView[]): Prompt[] {
  const line = tables.find(({ settings }) => settings.role === 'line');
  const log = tables.find(({ settings }) => settings.role === 'downtime');
  const doubts = opened.draft?.origin.doubts?.filter(({ isOverruled }) => !isOverruled) ?? [];
  const ofQuestion = (question: Question): Prompt =>
    promptOf(question, log && isAboutLog(question, line) ? log : line);
  return [
    ...askForRoles(opened, tables),
    ...(log && opened.hasBreakdowns && !log.settings.breakdowns ? [askForBreakdowns(log)] : []),
    ...joinValues(opened.questions.filter((question) => !isOfStations(question)).map(ofQuestion)),
    ...tables.filter((table) => lacksUnit(table, opened)).map(askForUnit),
    ...(log && !line?.settings.hasNoUnit ? askForUnitOfStops(log) : []),
    ...doubts.map((doubt) => ({ ...withNewLine(ofQuestion(doubt)), isOptional: true })),
  ];
}

/** Whether a column names tasks, and none gives their stations. */
export function mayBeNewLine({ inspection, settings }: TableView): boolean {
  const naming = inspection?.columns.filter(({ field }) => field === 'name' || field === 'task') ?? [];
  const isOfTasks =
    naming.length === 1 && (naming[0].field === 'task' || parseLabel(naming[0].header).field === 'task');
  return settings.role === 'line' && (isOfTasks || settings.stationCount !== undefined);
}

/** A doubt about what the rows are has one more answer in the page. */
function withNewLine(prompt: Prompt): Prompt {
  const { table, question, answers } = prompt;
  if (!table || !mayBeNewLine(table) || !question?.answers?.some(([{ flag }]) => flag === 'as'))
    return prompt;
  const stationCount = String(Math.ceil((table.inspection?.stations.length ?? 1) / TASKS_OF_STATION));
  const label = 'Each row is a task, to be placed on a new line';
  return { ...prompt, answers: [...answers, [label, withSettings(table, { stationCount })]] };
}

/** The line's own inspection has its questions, so any other is about the log of down time. */
function isAboutLog({ text, answers = [] }: Question, line: TableView | undefined): boolean {
  const own = [...(line?.inspection?.questions ?? []), ...(line?.inspection?.doubts ?? [])];
  return !own.some((one) => text.endsWith(one.text)) && answers.some(([{ flag }]) => flag !== 'set');
}

/** The values that a question asks about, with the table that has their menus. */
export function valuesOf({ answers = [] }: Question): Pick<Setting, 'flag' | 'key'>[] {
  return answers.map(([setting]) => setting).filter(({ flag }) => BY_VALUE[flag]);
}

/** Questions about single states, events or names become one that points to their table. */
function joinValues(prompts: Prompt[]): Prompt[] {
  const flagOf = ({ question }: Prompt): Setting['flag'] | undefined =>
    question && valuesOf(question)[0]?.flag;
  return prompts.flatMap((prompt) => {
    const flag = flagOf(prompt);
    if (!flag || prompt.answers.length > 0) return prompt;
    const alike = prompts.filter((other) => flagOf(other) === flag && other.answers.length === 0);
    if (alike[0] !== prompt) return [];
    const answers = alike.flatMap(({ question }) => question?.answers ?? []);
    const question = { ...(prompt.question as Question), answers };
    const values = new Set(valuesOf(question).map(({ key }) => `“${key}”`));
    return { ...prompt, question, text: BY_VALUE[flag]?.(someOf([...values])) ?? prompt.text };
  });
}

function promptOf(question: Question, table: TableView | undefined): Prompt {
  if (question.code === 'no-kind') return { text: NO_KIND, table, answers: [] };
  // A doubt about one row has its few answers at hand.
  const hasTable = (flag: Setting['flag']): boolean => flag in BY_VALUE && question.code !== 'slowest-row';
  const ready = (question.answers ?? []).filter(
    ([{ flag, key, value }]) =>
      flag !== 'vary' && flag !== 'set' && !hasTable(flag) && !BLANK.test(key) && !BLANK.test(value),
  );
  const answers = table
    ? ready.map((answer): Prompt['answers'][number] => [labelOf(answer, ready), apply(answer[0], table)])
    : [];
  return { text: question.text, table, question, answers };
}

function labelOf([{ flag, key, value }, meaning]: Answer, all: Answer[]): string {
  if (flag === 'map' && key !== '*') {
    const isOneColumn = all.every(([other]) => other.flag !== 'map' || other.key === key);
    const column = /^[A-Z]{1,2}$/.test(key) ? `Column ${key}` : key;
    return `${isOneColumn ? labelOfField(value.replace(/ .*/, '')) : column}: ${meaning}`;
  }
  const text = /^(where|column|range|stations)$/.test(flag) ? `${value}: ${meaning}` : meaning || value;
  return /^(where|column|stations)$/.test(flag) ? text : text.charAt(0).toUpperCase() + text.slice(1);
}

function apply({ flag, key, value }: Setting, table: TableView): Updater {
  if (flag === 'map' || flag === 'where' || flag === 'rename') return withEntry(table, flag, key, value);
  if (flag === 'range') return withCells(table, { range: value });
  if (flag === 'header') return withCells(table, { header: Number(value) || value });
  if (flag === 'covers') return withSettings(table, { covers: value });
  return withMapping(table, { [flag]: flag === 'stations' ? value.split(',') : value } as Mapping);
}

/** A file that was opened is meant to count. Until the line is read, it may yet turn out to name the file. */
function askForRoles({ draft }: Opened, tables: TableView[]): Prompt[] {
  const idle = tables.filter(({ settings }) => settings.role === undefined);
  if (!draft || idle.length === 0) return [];
  const leaveOut: Updater = ({ overrides }) => {
    const unused = idle.map(({ id }) => [id, { ...overrides.tables[id], role: 'unused' }]);
    return {
      overrides: { ...overrides, tables: { ...overrides.tables, ...Object.fromEntries(unused) } },
      importing: 'open',
    };
  };
  const text = `Nothing uses ${someOf(idle.map(titleOfTable))}. Choose a role for ${idle.length > 1 ? 'each' : 'it'}.`;
  return [{ text, answers: [[idle.length > 1 ? 'Leave them out' : 'Leave it out', leaveOut]] }];
}

export const BREAKDOWNS = {
  log: 'The stops in the log of down time',
  table: "The line's own availability or MTBF",
} as const;

function askForBreakdowns(log: TableView): Prompt {
  return {
    text: "The line's table and the log of down time both give breakdowns. Together they would count twice. Which shall be used?",
    answers: (['log', 'table'] as const).map((breakdowns) => [
      BREAKDOWNS[breakdowns],
      withSettings(log, { breakdowns }),
    ]),
  };
}

function lacksUnit({ inspection, settings }: TableView, { draft }: Opened): boolean {
  const { role, hasNoUnit, mapping } = settings;
  if (hasNoUnit || mapping?.timeUnit || inspection?.timeUnit !== null || role === 'downtime') return false;
  return role === 'line' && draft ? !draft.hasUnits : inspection.stations.some(({ mean }) => mean !== null);
}

function unitAnswers(choose: (unit: string) => Updater): Prompt['answers'] {
  return TIME_UNITS.slice(0, USUAL_UNITS).map(([unit, label]) => [`In ${label}`, choose(unit)]);
}

function askForUnit(table: TableView): Prompt {
  return {
    text: `The times in ${titleOfTable(table)} have no unit. What are they in?`,
    table,
    answers: [
      ...unitAnswers((timeUnit) => withMapping(table, { timeUnit })),
      ['They have none', withSettings(table, { hasNoUnit: true })],
    ],
  };
}

/** Stops are often in minutes where cycles are in seconds, so they do not just take the line's unit. */
function askForUnitOfStops(log: TableView): Prompt[] {
  const { columns = [], understood = [] } = log.inspection ?? {};
  const bare = columns.filter(
    ({ field, unit }, i) =>
      field === 'duration' && !unit && understood.some(({ values }) => BARE_NUMBER.test(values[i])),
  );
  return bare.map(({ key }) => ({
    text: `The stops under “${key}” have no unit. What are they in?`,
    table: log,
    answers: unitAnswers((unit) => withEntry(log, 'map', key, `duration (${unit})`)),
  }));
}
