import type { InScenario, PlanScenarios } from '../search/ensemble/plan-table.js';
import { reaches } from '../search/goal/objective.js';
import type { Futures } from '../study/evaluate-futures.js';
import {
  type Clock,
  hasCalendar,
  meanRate,
  paybackTimes,
  perWeek,
  profitHeading,
  rate,
  rateHeading,
  shownMoney,
} from './clock.js';
import { listed, money, percent, percentBound, significant } from './format.js';
import { otherCounts } from './shorthands.js';
import { budgetText, bufferList } from './sizes.js';
import type { Summary } from './summary.js';
import { type Table, withoutEmptyColumns } from './table.js';

// One plan for several scenarios, in plain words and in a table.

const LEAST_LOSS_SHOWN = 5e-5;
const CHOSEN_BY = {
  mean: 'their weighted mean',
  worst: 'the worst of them',
  regret: 'its largest loss against the best plan for any one of them',
};

/** Whether a plan's regret is an extra cost, and not a share. */
function goesByCost({ objective, target, chance }: Summary): boolean {
  return objective !== 'profit' && (target !== null || chance !== null);
}

/** Such as "This plan is within 0.4% of the best in every scenario, and pays back in 11 to 19 months." */
export function verdictSentence(summary: Summary): string {
  const { best } = summary;
  const byScenario = best?.byScenario ?? [];
  if (!best?.final || byScenario.length === 0) return '';
  const missed = byScenario.filter(
    ({ throughput, target }) => target !== null && !reaches(throughput, target),
  );
  if (missed.length > 0)
    return `This plan misses the target in ${listed(missed.map(({ scenario }) => scenario))}.`;
  if (summary.reachesTarget === false || summary.meetsCaps === false) return '';
  const clauses = [regretClause(summary, byScenario), paybackClause(summary, byScenario)].filter(Boolean);
  return clauses.length > 0 ? `This plan ${clauses.join(', and ')}.` : '';
}

function regretClause(summary: Summary, byScenario: InScenario[]): string {
  const { best } = summary;
  if (!best || byScenario.some(({ regret }) => regret === null)) return '';
  const most = Math.max(...byScenario.map(({ regret }) => regret ?? 0));
  if (goesByCost(summary)) {
    const least = Math.min(...byScenario.map(({ regret }) => regret ?? 0));
    if (most <= 0) return "serves every scenario, and costs no more than any one's own plan";
    const lower = least > 0 ? `${costText(least, summary)} to` : 'up to';
    const extra = least === most ? costText(most, summary) : `${lower} ${costText(most, summary)}`;
    return `serves every scenario, for ${extra} more than a plan for only one of them`;
  }
  if (most <= 0) return 'is the best that was found for every scenario';
  return `is within ${percentBound(most)} of the best in every scenario`;
}

function costText(cost: number, { best, investment, currency, sizeUnit }: Summary): string {
  return investment === null && best ? budgetText(cost, best, sizeUnit) : money(cost, currency);
}

function paybackClause(summary: Summary, byScenario: InScenario[]): string {
  const { investment } = summary;
  const today = summary.planScenarios.find(({ plan }) => plan === 'today')?.byScenario;
  if (!investment || !today || byScenario[0].profit === null) return '';
  const gains = byScenario.map(({ profit }, at) => (profit ?? 0) - (today[at].profit ?? 0));
  const never = byScenario.filter((_, at) => gains[at] <= 0).map(({ scenario }) => scenario);
  if (never.length === gains.length) return 'pays back in no scenario';
  const paying = gains.filter((gain) => gain > 0);
  const timeFor = (gain: number): string[] => paybackTimes(investment / gain, summary).at(-1) ?? [];
  const [soonest, soonestUnit] = timeFor(Math.max(...paying));
  const [latest, unit] = timeFor(Math.min(...paying));
  const isOneUnit = unit.startsWith(soonestUnit);
  const from = isOneUnit ? `${soonest} to ` : `${soonest} ${soonestUnit} to `;
  const span = `pays back in ${isOneUnit && soonest === latest ? '' : from}${latest} ${unit}`;
  return never.length > 0 ? `${span}, but never with ${listed(never)}` : span;
}

/** What the figures of one plan for several scenarios are of. */
export function acrossSentence(summary: Summary): string {
  const { across, best, shownScenario } = summary;
  if (!best?.byScenario || across === null || across === 'each') return '';
  const choice = goesByCost(summary)
    ? 'The plan has to serve every scenario'
    : `The plan was chosen for all scenarios, by ${CHOSEN_BY[across]}`;
  return `${choice}. Its figures are weighted means, but the bottleneck, the levers and a horizon are those of the scenario "${shownScenario}".`;
}

/** Each cell has the plan's figure in that scenario, and what it loses against the best plan for it. */
export function plansTable(summary: Summary): Table {
  const { planScenarios, sizeUnit, baseline, objective } = summary;
  const scenarios = planScenarios[0]?.byScenario ?? [];
  function cellOf(own: InScenario): string {
    const { throughput, target, regret, profit } = own;
    const figure = objective === 'profit' ? money(shownMoney(profit ?? 0, summary)) : meanRate(own, summary);
    if (target !== null && !reaches(throughput, target)) return `${figure} (misses)`;
    if (regret === null || goesByCost(summary)) return figure;
    if (Math.abs(regret) < LEAST_LOSS_SHOWN) return `${figure} (best)`;
    return `${figure} (${regret < 0 ? `+${percent(-regret, 2)}` : `−${percent(regret, 2)}`})`;
  }
  const purchasesOf = (plan: PlanScenarios): string =>
    [...plan.options, ...(baseline ? otherCounts(plan, baseline) : [])].join(', ');
  return withoutEmptyColumns({
    headings: [
      'Plan',
      'Buffers',
      'With',
      summary.investment === null ? 'Places' : 'Cost',
      ...scenarios.map(({ scenario, weight }) => `${scenario} (${significant(100 * weight, 3)}%)`),
    ],
    rows: planScenarios.map((plan) => [
      plan.plan === 'today' ? "Today's line" : plan.plan[0].toUpperCase() + plan.plan.slice(1),
      bufferList(plan.buffers, sizeUnit),
      purchasesOf(plan),
      goesByCost(summary) ? significant(summary.investment === null ? plan.total : plan.cost, 9) : '',
      ...plan.byScenario.map(cellOf),
    ]),
  });
}

export function plansTitle(summary: Summary): string {
  const figure = summary.objective === 'profit' ? profitHeading(summary) : rateHeading(summary);
  return goesByCost(summary)
    ? `${figure} of each plan in each scenario`
    : `${figure} of each plan in each scenario, and its loss against the best plan there`;
}

/** One layout in each scenario. */
export function byScenarioTable(byScenario: NonNullable<Futures['byScenario']>, clock: Clock): Table {
  return withoutEmptyColumns({
    headings: ['Scenario', 'Weight', rateHeading(clock), 'Parts per week', profitHeading(clock)],
    rows: byScenario.map((own) => [
      own.scenario,
      `${significant(100 * own.weight, 3)}%`,
      rate(own, clock),
      hasCalendar(clock) ? perWeek(own.throughput) : '',
      own.profit === null ? '' : money(shownMoney(own.profit, clock)),
    ]),
  });
}
