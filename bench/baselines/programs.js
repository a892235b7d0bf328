// Finds, builds and starts the baselines' programs.
import { execFileSync, spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { newFolder } from '../process.js';

/** Debian's packages are installed for Debian's Python, which need not be the first on the PATH. */
const PYTHON = process.env.PYTHON ?? '/usr/bin/python3';

const sourceOf = (name) => fileURLToPath(new URL(name, import.meta.url));
const built = new Map();

export class MissingToolError extends Error {}

/** The command for a C++ baseline, which is compiled on first use. */
export function compiled(name) {
  if (!built.has(name)) {
    if (spawnSync('g++', ['--version']).status !== 0) throw new MissingToolError('g++ is not installed');
    const program = join(newFolder(), name);
    execFileSync('g++', ['-std=c++17', '-O3', '-o', program, sourceOf(`${name}.cpp`)]);
    built.set(name, [program]);
  }
  return built.get(name);
}

/** The command for a Python baseline that imports `module`, from Debian's `debianPackage`. */
export function pythonScript(name, module, debianPackage) {
  if (spawnSync(PYTHON, ['-c', `import ${module}`]).status !== 0)
    throw new MissingToolError(`${PYTHON} cannot import ${module}, which is in ${debianPackage}`);
  return [PYTHON, sourceOf(`${name}.py`)];
}

export function jsonFrom([program, ...first], args, input) {
  return JSON.parse(
    execFileSync(program, [...first, ...args.map(String)], { input, encoding: 'utf8', stdio: 'pipe' }),
  );
}
