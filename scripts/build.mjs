// Generates the Prisma client and compiles src/ into dist/.
import { spawnSync } from 'node:child_process';
import { chmodSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
const { resolve } = createRequire(import.meta.url);

function runTool(script, args, env = {}) {
  // Standard output stays clean for `npm pack`, which prints the tarball's name there.
  const { status } = spawnSync(process.execPath, [resolve(script), ...args], {
    stdio: ['ignore', 2, 2],
    env: { ...process.env, ...env },
  });
  if (status !== 0) process.exit(1);
}

// Prisma downloads a native engine unless it is shown some executable. Generating never runs it.
runTool('prisma/build/index.js', ['generate', '--no-hints'], {
  PRISMA_SCHEMA_ENGINE_BINARY: process.execPath,
  CHECKPOINT_DISABLE: '1',
});
rmSync('dist', { recursive: true, force: true });
runTool('typescript/lib/tsc.js', []);
chmodSync('dist/cli/main.js', 0o755);
