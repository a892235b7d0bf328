import { describeError } from '../connection/errors.js';
import { DISK } from '../importer/grid/disk.js';
import { inBrief } from '../report/format.js';
import { correctingFlags, driftWords, fitSentence, lineSentences } from '../report/log-fit.js';
import { InputError } from '../solver/errors.js';
import type { LogFinding } from '../store/gates.js';
import { loadStudy } from '../study/load.js';
import { checkAgainstLog, type LogCheck } from '../study/log-check.js';
import type { RunKind, Study } from '../study/types.js';
import { studyDocument } from '../study/write.js';
import { preflight } from './preflight.js';

// A schedule may compare its study with a log before each run. Where the floor has drifted, the run takes the log's
// values, since only then can it say whether the plan still stands.

export interface CheckedStudy {
  /** The one to run. Its `logFit` is its own, so after a correction it shows what is left of the mismatch. */
  study: Study;
  finding: LogFinding;
  /** The flags that make that study of the written one. */
  flags: string;
}

export async function checkLog(study: Study, logs: string[]): Promise<LogCheck> {
  if (!study.buffers && study.stations.length > 1)
    throw new InputError(
      "a check against a log needs today's buffers; give them in the study, or with --buffers",
    );
  return checkAgainstLog(DISK, study, logs, {});
}

/** Never throws: a log that cannot be checked fails the gate, and the run goes ahead. */
export async function checkFirst(kind: RunKind, study: Study, logs: string[]): Promise<CheckedStudy> {
  let check: LogCheck;
  try {
    check = await checkLog(study, logs);
  } catch (error) {
    const message = `Gate missed: the log could not be checked: ${describeError(error)}.`;
    return { study, finding: { fits: null, set: {}, message }, flags: '' };
  }
  const asWritten = (message: string): CheckedStudy => ({
    study: withFit(study, check),
    finding: { fits: check.fits, set: {}, message },
    flags: '',
  });
  if (check.fits) return asWritten('Gate passed: the floor has not drifted from the study.');
  const set = Object.assign({}, ...check.drifted.map((drift) => drift.set));
  const drift = driftSentences(check);
  if (Object.keys(set).length === 0) return asWritten(`${drift} The study was run as it is written.`);
  try {
    const corrected = await withValues(study, set);
    preflight(kind, corrected);
    const flags = correctingFlags(check);
    const finding = { fits: false, set, message: `${drift} The study was run with ${flags}.` };
    return { study: withFit(corrected, await checkLog(corrected, logs)), finding, flags };
  } catch (error) {
    return asWritten(
      `${drift} The study was run as it is written, since with the log's values ${describeError(error)}.`,
    );
  }
}

function driftSentences(check: LogCheck): string {
  const { drifted, timeUnit } = check;
  const causes = drifted.map((drift) => driftWords(drift, timeUnit));
  const why = causes.length > 0 ? [`In detail, ${inBrief(causes)}.`] : lineSentences(check, timeUnit);
  return ['Gate missed: the floor has drifted.', fitSentence(check, timeUnit), ...why].join(' ');
}

function withFit(study: Study, { timeUnit: _unit, reading: _reading, notices, ...logFit }: LogCheck): Study {
  return { ...study, logFit, notices: [...new Set([...(study.notices ?? []), ...notices])] };
}

/** The study's file may be out of reach, so this starts from the study itself, and keeps what was learnt in reading it. */
async function withValues(study: Study, set: LogFinding['set']): Promise<Study> {
  const { reading, log, notices, noted, doubts } = study;
  return { ...(await loadStudy(studyDocument(study), { set })), reading, log, notices, noted, doubts };
}
