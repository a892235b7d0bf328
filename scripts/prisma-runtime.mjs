// @prisma/client holds query compilers for every database, 70 MB in all. The few files that the generated client
// imports are copied beside it in dist/, so that the package need not depend on the rest.
import { copyFileSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';

const PACKAGE = 'node_modules/@prisma/client';
const GENERATED = 'dist/store/generated';
const COPY = join(GENERATED, 'runtime');
const IMPORT = /"@prisma\/client\/runtime\/([\w.-]+?)(?:\.mjs)?"/g;

export function copyPrismaRuntime() {
  const needed = new Set(['client.d.mts']);
  for (const name of readdirSync(GENERATED, { recursive: true }).filter((file) => /\.[jt]s$/.test(file))) {
    const file = join(GENERATED, name);
    const folder = relative(dirname(file), COPY).replaceAll(sep, '/');
    const code = readFileSync(file, 'utf8').replace(IMPORT, (_, module) => {
      needed.add(`${module}.mjs`);
      return `"./${folder}/${module}.mjs"`;
    });
    writeFileSync(file, code);
  }
  mkdirSync(COPY);
  for (const name of needed) {
    const code = readFileSync(join(PACKAGE, 'runtime', name), 'utf8');
    writeFileSync(join(COPY, name), code.replace(/^\/\/# sourceMappingURL=.*/m, ''));
  }
  copyFileSync(join(PACKAGE, 'LICENSE'), join(COPY, 'LICENSE'));
}
