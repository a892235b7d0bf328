import { inMember, type Problem, scenariosIn } from '../search/problem.js';
import type { Answer, Rated } from '../search/protocol.js';
import { groupBy } from '../solver/group-by.js';
import type { Measured } from '../store/outcome.js';

// Every figure in an answer comes from a stored result, which may have warnings of its own.

export type ResultOf = (problem: Problem, rated: Rated) => Promise<Measured | null>;

/**
 * The warnings of all the plans in one scenario's answers. Those that the last answer's own plan lacks say which plan
 * they are about.
 */
export async function resultWarnings(
  resultOf: ResultOf,
  problem: Problem,
  answers: Answer[],
  knee: Answer | null,
): Promise<string[]> {
  const last = answers.at(-1);
  if (!last) return [];
  const warningsOf = async (plans: (Rated | null | undefined)[]): Promise<string[]> => {
    const warnings: string[] = [];
    for (const plan of plans) if (plan) warnings.push(...(await warningsOfPlan(resultOf, problem, plan)));
    return warnings;
  };
  const own = await warningsOf([last.best]);
  const others = {
    'at the knee': [knee?.best],
    "for today's line": [last.baseline],
    'for a smaller budget': answers.filter((one) => one !== last && one !== knee).map(({ best }) => best),
    'for the even split': answers.map(({ evenSplit }) => evenSplit),
  };
  const labelled: string[] = [];
  for (const [label, plans] of Object.entries(others)) {
    const further = (await warningsOf(plans)).filter((warning) => !own.includes(warning));
    labelled.push(...oneOfEachKind(further).map((warning) => `${label}, ${warning}`));
  }
  return [...own, ...labelled];
}

/** A warning that does not hold in every scenario of one plan says in which it does. */
async function warningsOfPlan(resultOf: ResultOf, problem: Problem, plan: Rated): Promise<string[]> {
  const names = problem.ensemble?.members.map(({ name }) => name) ?? [];
  const found: string[][] = [];
  for (const [at, own] of scenariosIn(problem).entries())
    found.push((await resultOf(own, plan.members ? inMember(plan, at) : plan))?.warnings ?? []);
  const labelled = found.flatMap((warnings, at) =>
    warnings.map((warning) =>
      found.every((others) => others.includes(warning)) ? warning : `with ${names[at]}, ${warning}`,
    ),
  );
  return [...new Set(labelled)];
}

/**
 * What the simulations of the other scenarios add to the `known` warnings of the leading one. Looking up a thousand
 * solved scenarios would take longer than solving them.
 */
export async function otherScenarioWarnings(
  resultOf: ResultOf,
  problems: Problem[],
  answers: Answer[],
  known: string[],
  leading: number,
): Promise<Pick<Answer, 'scenario' | 'warnings'>[]> {
  const simulated = answers.filter(({ scenario, best }) => scenario !== leading && best.halfWidth !== null);
  const found: Pick<Answer, 'scenario' | 'warnings'>[] = [];
  for (const own of groupBy(simulated, ({ scenario }) => String(scenario)).values()) {
    const [{ scenario }] = own;
    const warnings = await resultWarnings(resultOf, problems[scenario], own.slice(-1), null);
    found.push({ scenario, warnings: warnings.filter((warning) => !known.includes(warning)) });
  }
  return found;
}

/** Along a range, warnings that differ only in their figures are given once. */
function oneOfEachKind(warnings: string[]): string[] {
  const kinds = warnings.map((warning) => warning.replace(/(?<= |±)\d[\d.]*/g, ''));
  return warnings.filter((_, i) => kinds.indexOf(kinds[i]) === i);
}
