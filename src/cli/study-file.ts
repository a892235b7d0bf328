import { resolve } from 'node:path';
import { InputError } from '../solver/errors.js';
import { loadStudy, type Overrides, pickOverrides } from '../study/load.js';
import type { Study } from '../study/types.js';
import { printNotice } from './output.js';

export type StudyFlags = Overrides & { covers?: string };

export function overridesOf(flags: StudyFlags): Overrides {
  // Commander sets `enumerate` whether or not --no-enumerate was given.
  const enumerate = flags.enumerate === false ? false : undefined;
  if (flags.covers !== undefined && flags.downtime === undefined)
    throw new InputError('--covers belongs to --downtime');
  // A schedule reads its files again from another folder.
  const downtime =
    typeof flags.downtime === 'string' ? { file: resolve(flags.downtime), covers: flags.covers } : undefined;
  return pickOverrides({ ...flags, enumerate, downtime });
}

export function readStudyFile(file: string, flags: StudyFlags, asItStands = false): Promise<Study> {
  return loadStudy(file, overridesOf(flags), printNotice, asItStands);
}

/** The notices for the end of a result. A terminal has shown them while the file was read, but a file has not. */
export function unheard(notices: string[] = []): string[] {
  return process.stdout.isTTY && process.stderr.isTTY ? [] : notices;
}
