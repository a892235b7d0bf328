import type { VNode } from 'preact';
import { useRef } from 'preact/hooks';
import { METHODS } from '../../solver/types.js';
import type { Asked } from '../workbench/protocol.js';
import { Button, Field, Fold } from './parts.js';

// Every key of a study's `search`, `economics`, `options` and `vary`, as a form.

type Described = [key: string, label: string, hint?: string, choices?: [string, string][]];
type Goal = 'budget' | 'target' | 'profit';

const GOALS: Record<Goal, string> = {
  budget: 'The most throughput for a budget',
  target: 'The cheapest way to reach a target',
  profit: 'The most profit',
};
const YES: [string, string][] = [
  ['', 'No'],
  ['true', 'Yes'],
];
const ECONOMICS: Described[] = [
  ['economics.margin', 'Margin of a part', 'What a good part earns'],
  ['economics.holding', 'Cost of holding a part', 'Such as 0.4/h'],
  ['economics.place', 'Upkeep of a place', 'Such as 0.1/h'],
  ['economics.pallet', 'Upkeep of a pallet', 'Such as 0.05/h'],
];
const TARGET: Described = ['target', 'Target', 'Good parts, such as 60/h'];
const PRICE: Described = ['cost', 'Price of a place', 'With one, costs are in money'];
const STANDING: Described[] = [
  ['add', 'To spend on more', "In place of a budget. Today's places all stay"],
  ['section', 'Places in a section', 'One size, or one for each'],
  ['maxChanges', 'Most buffers to change'],
];
const LIMITS: Described[] = [
  ['min', 'Smallest buffer', 'One size, or one for each'],
  ['max', 'Largest buffer', 'One size, or one for each'],
  ['maxWip', 'Most parts in the line', 'On average'],
  ['maxLeadTime', 'Longest lead time', 'Such as 20 min'],
  ['pallets', 'Pallets to choose from', 'Such as 10..40'],
  ['counts', 'Carriers and operators to choose from', 'Such as skids = 8..24; robot = 1..2'],
];
const SHIFT: Described[] = [
  ['horizon', 'Length of a shift', 'Such as 8 h'],
  ['demand', 'Parts wanted in it'],
];
const EFFORT: Described[] = [
  ['timeLimit', 'Time limit', 'Such as 90 s or 8 h'],
  ['thorough', 'Use all of that time', undefined, YES],
  ['precision', 'Precision', 'Usually 0.1%'],
  ['method', 'Method', undefined, METHODS.map((method) => [method === 'auto' ? '' : method, method])],
  ['fits', 'Fits to compare', 'Such as two-moment, coxian'],
  ['seed', 'Seed'],
  ['width', 'Width of a window'],
  ['maxPhases', 'Most phases of a fit'],
  [
    'enumerate',
    'Try all, if they are few',
    undefined,
    [
      ['', 'Yes'],
      ['false', 'No'],
    ],
  ],
];

/** A message begins with a study's key, which the form knows by a label. */
export function withLabel(message: string): string {
  const described = [...ECONOMICS, PRICE, ...STANDING, ...LIMITS, ...SHIFT, ...EFFORT];
  return message.replace(
    /^(?:search\.)?([\w.]+)(?=:| must)/,
    (_, key) => described.find(([own]) => own === key || own === `economics.${key}`)?.[1] ?? key,
  );
}

interface FormProps {
  asked: Asked;
  /** Today's, if known. */
  places: number | null;
  /** A station's name, for examples. */
  station: string;
  onChange(asked: Asked): void;
}

export function AskForm({ asked, places, station, onChange }: FormProps): VNode {
  const { fields, vary, options } = asked;
  const goal: Goal = fields.objective === 'profit' ? 'profit' : 'target' in fields ? 'target' : 'budget';
  const isUsed = (described: Described[]): boolean => described.some(([key]) => fields[key]);
  const inputs = (described: Described[]): VNode => (
    <div class="fields">
      {described.map(([key, label, hint, choices]) => (
        <Field
          key={key}
          {...{ label, hint, choices }}
          value={key === 'method' && fields[key] === 'auto' ? '' : fields[key]}
          onChange={(text) => onChange({ ...asked, fields: { ...fields, [key]: text } })}
        />
      ))}
    </div>
  );
  // A look at another goal must not lose what was typed for this one.
  const typed = useRef({ budget: '', target: '' });
  function choose(chosen: Goal): void {
    const { budget = typed.current.budget, target = typed.current.target, objective, ...others } = fields;
    typed.current = { budget, target };
    const own: Asked['fields'] =
      chosen === 'target' ? { target } : chosen === 'profit' ? { budget, objective: chosen } : { budget };
    onChange({ ...asked, fields: { ...others, ...own } });
  }
  const ifEmpty =
    goal === 'profit' ? ' Empty: no limit.' : places === null ? '' : ` Empty: today's ${places}.`;
  const budget: Described = [
    'budget',
    'Budget',
    `${fields.cost ? 'Money' : 'Places'}, or a range such as 4..30.${ifEmpty}`,
  ];
  return (
    <>
      <fieldset class="goals">
        <legend>What do you want?</legend>
        {(Object.keys(GOALS) as Goal[]).map((one) => (
          <label class="check">
            <input type="radio" name="goal" checked={one === goal} onChange={() => choose(one)} />{' '}
            {GOALS[one]}
          </label>
        ))}
      </fieldset>
      <div class="goal">{inputs([goal === 'target' ? TARGET : budget, PRICE])}</div>
      <Fold title="Money" isOpen={goal === 'profit' || isUsed(ECONOMICS)}>
        {inputs(ECONOMICS)}
      </Fold>
      <Fold title="Keep what stands" isOpen={isUsed(STANDING)}>
        {inputs(STANDING)}
      </Fold>
      <Fold title="Limits" isOpen={isUsed(LIMITS)}>
        {inputs(LIMITS)}
      </Fold>
      <Fold title="Things to buy" isOpen={options.length > 0}>
        <List
          noun="a thing to buy"
          items={options}
          columns={[
            ['name', 'What it is'],
            ['set', 'What it changes', `Such as ${station}.machines = 2`],
            ['cost', 'Its price'],
            ['runningCost', 'Running cost', 'Such as 20/h'],
          ]}
          onChange={(items) => onChange({ ...asked, options: items })}
        />
      </Fold>
      <Fold title="What-ifs" isOpen={vary.length > 0}>
        <List
          noun="a what-if"
          items={vary}
          columns={[
            ['key', 'What varies', `Such as ${station}.mttr or *.cv`],
            ['values', 'Values to try', 'Such as 5 min, 10 min'],
          ]}
          onChange={(items) => onChange({ ...asked, vary: items })}
        />
      </Fold>
      <Fold title="A shift's output" isOpen={isUsed(SHIFT)}>
        {inputs(SHIFT)}
      </Fold>
      <Fold title="Time and method" isOpen={isUsed(EFFORT)}>
        {inputs(EFFORT)}
      </Fold>
    </>
  );
}

interface ListProps<Item> {
  noun: string;
  items: Item[];
  columns: [key: keyof Item, label: string, hint?: string][];
  onChange(items: Item[]): void;
}

function List<Item extends Record<string, string>>({
  noun,
  items,
  columns,
  onChange,
}: ListProps<Item>): VNode {
  const empty = Object.fromEntries(columns.map(([key]) => [key, ''])) as Item;
  return (
    <>
      {items.map((item, i) => (
        <div class="fields item">
          {columns.map(([key, label, hint]) => (
            <Field
              label={label}
              hint={item[key] ? undefined : hint}
              value={item[key]}
              onChange={(text) => onChange(items.with(i, { ...item, [key]: text }))}
            />
          ))}
          <Button onClick={() => onChange(items.toSpliced(i, 1))}>Remove</Button>
        </div>
      ))}
      <Button onClick={() => onChange([...items, empty])}>Add {noun}</Button>
    </>
  );
}
