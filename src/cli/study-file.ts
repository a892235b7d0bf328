import { loadStudy, type Overrides, pickOverrides } from '../study/load.js';
import type { Study } from '../study/types.js';
import { printNotice } from './output.js';

export type StudyFlags = Overrides;

export function overridesOf(flags: StudyFlags): Overrides {
  // Commander sets `enumerate` whether or not --no-enumerate was given.
  return pickOverrides({ ...flags, enumerate: flags.enumerate === false ? false : undefined });
}

export function readStudyFile(file: string, flags: StudyFlags): Promise<Study> {
  return loadStudy(file, overridesOf(flags), printNotice);
}
