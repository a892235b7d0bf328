import { existsSync, readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { packagePath } from '../../package.js';
import { InputError } from '../../solver/errors.js';
import { commandLine } from '../command-line.js';
import { printNotice } from '../output.js';
import { writeOut } from '../write-out.js';

export async function initCommand(file: string, flags: { force?: boolean; schema?: boolean }): Promise<void> {
  const schema = packagePath('dist', 'study.schema.json');
  if (flags.schema) return writeOut(undefined, [readFileSync(schema, 'utf8')]);
  if (/\.(json|[ct]sv|xlsx)$/i.test(file))
    throw new InputError(`the starter study is YAML, so ${file} would be the wrong name for it`);
  if (file !== '-' && existsSync(file) && !flags.force)
    throw new InputError(`${file} exists; name another file, or add --force`);
  const starter = readFileSync(packagePath('examples', 'starter.yaml'), 'utf8');
  await writeOut(file, [`# yaml-language-server: $schema=${pathToFileURL(schema)}\n`, starter]);
  if (file !== '-')
    printNotice(`Wrote ${file}. Put in your own stations, and then run: ${commandLine(['optimize', file])}`);
}
