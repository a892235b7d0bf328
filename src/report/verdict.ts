import { reaches } from '../search/goal/objective.js';
import { bonferroniFactor } from '../solver/numeric/simultaneous.js';
import type { Gate } from '../store/gates.js';
import { rate, throughputText } from './clock.js';
import { ownAnswersOf, sharedAnswersOf } from './compare/answers.js';
import { compareRuns, worstFirst } from './compare/compare-runs.js';
import { drewApart } from './compare/samples.js';
import type { RunComparison, ScenarioComparison } from './compare/types.js';
import { changeWords, inputWords, runText } from './compare/wording.js';
import { inBrief, plural, significant } from './format.js';
import type { Finding, Verdict } from './gate-summary.js';
import type { StoredRun, Summary } from './summary.js';

const OTHER_SAMPLE =
  'The runs did not draw the same sample, which can both feign a fall and hide one; keep the seed, the size and the keys of vary.';

/** A run whose log was checked is compared with its baseline too, to say whether the plan still stands. */
export function needsBaseline({ failIfWorse, log }: Gate): boolean {
  return failIfWorse !== null || log !== null;
}

export function judge(gate: Gate, run: StoredRun, baseline: StoredRun | null): Verdict {
  const { log, failBelow, failIfWorse } = gate;
  const whole = baseline && compareRuns(baseline, run);
  const fallen = whole && failIfWorse !== null ? fallenIn(whole, failIfWorse) : [];
  const findings: Finding[] = [];
  if (log) findings.push({ rule: 'log', passed: log.fits === true, message: log.message });
  if (failBelow !== null) findings.push({ rule: 'failBelow', ...judgeLevel(run.summary, failBelow) });
  if (failIfWorse !== null) {
    const { passed, message } = judgeFall(gate, whole, fallen);
    const caveat = baseline && drewApart(baseline, run) ? ` ${OTHER_SAMPLE}` : '';
    findings.push({ rule: 'failIfWorse', passed, message: message + caveat });
  }
  const passed = findings.every((finding) => finding.passed);
  if (!whole) return { passed, findings, comparison: null };
  const { scenarios: _all, ...comparison } = whole;
  return { passed, findings, comparison: { ...comparison, ...fallen[0] } };
}

type Outcome = Omit<Finding, 'rule'>;

/** Every scenario must pass, or a hopeful what-if would hide a miss. */
function judgeLevel(summary: Summary, least: number): Outcome {
  const shared = sharedAnswersOf(summary);
  const answers = shared.length > 0 ? shared : ownAnswersOf(summary);
  const [{ scenario, plan }] = [...answers].sort(
    (a, b) => (a.plan?.throughput ?? 0) - (b.plan?.throughput ?? 0),
  );
  const throughput = plan?.throughput ?? 0;
  const passed = reaches(throughput, least);
  const clock = { timeUnit: summary.timeUnit, workingTime: plan?.workingTime };
  const where = answers.length > 1 ? `${passed ? ', even' : ''} with ${scenario}` : '';
  const words = `${rate({ throughput }, clock)} is ${passed ? 'not ' : ''}below ${throughputText({ throughput: least }, clock)}`;
  return { passed, message: `Gate ${passed ? 'passed' : 'missed'}${where}: ${words}.` };
}

/** The scenarios that fell by more than `allowed` and by more than noise, the worst first. */
function fallenIn({ scenarios }: RunComparison, allowed: number): ScenarioComparison[] {
  // Each scenario with noise is one more chance of a false alarm.
  const widening = bonferroniFactor(
    scenarios.filter(({ throughput }) => throughput.halfWidth !== null).length,
  );
  return worstFirst(scenarios).filter(({ throughput: { change, halfWidth } }) => {
    const tolerated = Math.max(allowed, widening * (halfWidth ?? 0));
    return change !== null && !reaches(1 + change, 1 - tolerated);
  });
}

function judgeFall(
  { failIfWorse, against }: Gate,
  comparison: RunComparison | null,
  fallen: ScenarioComparison[],
): Outcome {
  const [decisive] = [...fallen, ...worstFirst(comparison?.scenarios ?? [])];
  if (!comparison || !decisive || decisive.throughput.change === null)
    return withoutComparison(against, comparison);
  const passed = fallen.length === 0;
  const others = fallen.length > 1 ? ` and ${plural(fallen.length - 1, 'other scenario')}` : '';
  const where = !passed && comparison.scenarios.length > 1 ? ` with ${decisive.scenario}${others}` : '';
  const subject =
    comparison.scenarios.length > 1 ? "the worst scenario's best throughput" : 'the best throughput';
  const sentences = [
    `Gate ${passed ? 'passed' : 'missed'}${where}: against ${runText(comparison.from)}, ${subject} ${changeWords(comparison, decisive)}.`,
    `A fall of ${significant(100 * (failIfWorse ?? 0))}% is allowed.`,
  ];
  if (!passed) sentences.push(changedSentence(comparison));
  return { passed, message: sentences.join(' ') };
}

/** A first run passes. A run that was to be compared with a certain other one must not pass unseen. */
function withoutComparison(against: string | null, comparison: RunComparison | null): Outcome {
  if (against === null) {
    const reason = comparison
      ? `it has no figure in common with ${runText(comparison.from)}`
      : 'no earlier run of this name can be its baseline';
    return {
      passed: true,
      message: `Gate passed as a first run: ${reason}. The next run will be compared with this one.`,
    };
  }
  const reason = comparison
    ? 'has no figure in common with this one'
    : 'has been deleted, or is no longer completed';
  return { passed: false, message: `Gate missed: the run to compare with, ${against}, ${reason}.` };
}

function changedSentence(comparison: Omit<RunComparison, 'scenarios'>): string {
  const inputs = comparison.changed.map((input) => inputWords(comparison, input));
  return inputs.length > 0 ? `Inputs changed: ${inBrief(inputs)}.` : 'No input changed.';
}
