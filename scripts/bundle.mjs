// Joins the command and its dependencies into a few files in dist/bin. Node takes longer to find and
// load a thousand modules than the solver takes on a small line. The library in dist/ stays as tsc wrote it.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';

export async function bundleCommand() {
  const { metafile } = await build({
    entryPoints: { tandemline: 'src/cli/main.ts', thread: 'src/worker/thread.ts' },
    outdir: 'dist/bin',
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'node',
    target: 'node20',
    mainFields: ['module', 'main'],
    minifyWhitespace: true,
    loader: { '.css': 'text' },
    metafile: true,
    // The first two start threads from files of their own, and the workbook reader is large and seldom needed.
    external: ['tinypool', 'pino', '@e965/xlsx', 'pg-native'],
    banner: {
      js: "import{createRequire as requireFrom}from'node:module';const require=requireFrom(import.meta.url);",
    },
    logLevel: 'warning',
  });
  await build({ entryPoints: ['src/ui/browser.ts'], outdir: 'dist/bin', bundle: true, format: 'esm' });
  writeFileSync('dist/bin/LICENSES.txt', licencesOf(Object.keys(metafile.inputs)));
}

function licencesOf(files) {
  const folders = new Set(
    files.map((file) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0]).filter(Boolean),
  );
  const notices = [...folders].sort().map((folder) => {
    const { name, version, license } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
    const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
    return `${name} ${version} (${license})\n\n${file ? readFileSync(join(folder, file), 'utf8') : ''}`;
  });
  return notices.join('\n\n');
}
