import type { Study } from '../study/types.js';

/** A name that any file system and any shell takes as it is. */
export function studyCommand(
  { name }: Pick<Study, 'name'>,
  verb: string,
): { fileName: string; command: string } {
  const stem = name
    .normalize('NFKD')
    .replace(/\p{Mark}/gu, '')
    .replace(/\W+/g, '-')
    .replace(/^-|-$/g, '')
    .slice(0, 60);
  const fileName = `${stem || 'study'}.yaml`;
  return { fileName, command: `tandemline ${verb} ${fileName}` };
}
