// npm for the scripts that `npm run` starts. On Windows `npm` is a batch file, which only a shell can start, so this
// calls the JavaScript behind it.
import { execFileSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const ROOT = fileURLToPath(new URL('..', import.meta.url));

export function npm(args, cwd = ROOT) {
  const { npm_execpath: program } = process.env;
  if (!program) throw new Error('start this script with `npm run`');
  const flags = ['--ignore-scripts', '--no-audit', '--no-fund', '--loglevel=error'];
  execFileSync(process.execPath, [program, ...args, ...flags], { cwd, stdio: ['ignore', 2, 2] });
}

/** Packs the built package into a folder that holds no other tarball, and returns the file. */
export function pack(folder) {
  npm(['pack', '--pack-destination', folder]);
  const tarball = readdirSync(folder).find((name) => name.endsWith('.tgz'));
  return join(folder, tarball);
}
