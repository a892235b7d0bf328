import type { Study } from '../study/types.js';
import { studyYaml } from '../study/write.js';
import { studyCommand } from './study-name.js';

export function studyFile(study: Study, verb: string): { fileName: string; command: string; text: string } {
  const named = studyCommand(study, verb);
  return { ...named, text: studyYaml(study, [`To repeat this study: ${named.command}`]) };
}
