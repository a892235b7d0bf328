// Generates the Prisma client and the simulation's kernels, then compiles src/ into dist/.
import { spawnSync } from 'node:child_process';
import { chmodSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import asc from 'assemblyscript/asc';
import binaryen from 'assemblyscript/binaryen';
import { bundleCommand } from './bundle.mjs';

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

/** The bytes go into a module, so that the solver reads no file and runs in a browser too. */
async function compileKernel(name) {
  const flags = [
    '--enable',
    'simd',
    '--runtime',
    'stub',
    '--importMemory',
    '--noExportMemory',
    '-O3',
    '--disableWarning',
    '112',
    '--runPasses',
    'inlining-optimizing',
    '--outFile',
    'kernel.wasm',
  ];
  // V8 does not inline WebAssembly calls, and the vector functions are only a few instructions long.
  binaryen.setAlwaysInlineMaxSize(500);
  let bytes;
  const writeFile = (_name, content) => {
    bytes = content;
  };
  const { error } = await asc.main([`assembly/${name}.ts`, ...flags], {
    writeFile,
    stderr: process.stderr,
  });
  if (error) process.exit(1);
  mkdirSync('src/solver/simulation/generated', { recursive: true });
  writeFileSync(
    `src/solver/simulation/generated/${name}.ts`,
    `export const ${name.toUpperCase()}_WASM = new Uint8Array([${bytes}]);\n`,
  );
}

async function writeJsonSchema() {
  const [{ toJSONSchema }, { studySchema }] = [await import('zod'), await import('../dist/study/schema.js')];
  const schema = {
    ...toJSONSchema(studySchema, { target: 'draft-7', io: 'input' }),
    title: 'tandemline study',
  };
  writeFileSync('dist/study.schema.json', `${JSON.stringify(schema, null, 2)}\n`);
}

// Prisma downloads a native engine unless it is shown some executable. Generating never runs it.
runTool('prisma/build/index.js', ['generate', '--no-hints'], {
  PRISMA_SCHEMA_ENGINE_BINARY: process.execPath,
  CHECKPOINT_DISABLE: '1',
});
await compileKernel('recursion');
await compileKernel('random');
rmSync('dist', { recursive: true, force: true });
runTool('typescript/lib/tsc.js', ['--project', 'tsconfig.build.json']);
await writeJsonSchema();
await bundleCommand();
chmodSync('dist/bin/tandemline.cjs', 0o755);
