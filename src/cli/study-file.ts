import { resolve } from 'node:path';
import type { KindName } from '../importer/mapping/kinds.js';
import { studyWarnings } from '../report/log-fit.js';
import { loadStudy, type Overrides, pickOverrides } from '../study/load.js';
import type { Purpose, Study } from '../study/types.js';
import { printNotice } from './output.js';

export type StudyFlags = Overrides;

export function overridesOf(flags: StudyFlags): Overrides {
  // Commander sets `enumerate` whether or not --no-enumerate was given.
  const enumerate = flags.enumerate === false ? false : undefined;
  // A schedule reads its files again from another folder.
  const downtime = typeof flags.downtime === 'string' ? resolve(flags.downtime) : undefined;
  return pickOverrides({ ...flags, enumerate, downtime });
}

export function readStudyFile(file: string | string[], flags: StudyFlags, purpose?: Purpose): Promise<Study> {
  return loadStudy(file, overridesOf(flags), printNotice, purpose);
}

/** The notices for the end of a result. A terminal has shown them while the file was read, but a file has not. */
export function notYetPrinted(notices: string[] = []): string[] {
  return process.stdout.isTTY && process.stderr.isTTY ? [] : notices;
}

/** A result of an unchanged study, with what was learnt in reading it. */
export function withReading<T extends { warnings: string[] }>(
  result: T,
  study: Study,
): T & Pick<Study, 'timeUnit' | 'notices' | 'noted' | 'logFit'> & { readAs: KindName | null } {
  const { timeUnit, notices, noted, reading, logFit } = study;
  return {
    ...result,
    warnings: [...studyWarnings(study), ...result.warnings],
    timeUnit,
    readAs: reading?.kind ?? null,
    logFit,
    notices,
    noted,
  };
}
