import { build } from 'esbuild';
import { expect, test } from 'vitest';
import { ROOT } from '../support/files.js';

test('tandemline/solver loads no queue, database or Node-only module', async () => {
  const stdin = { contents: "export * from 'tandemline/solver'", resolveDir: ROOT };
  const { metafile } = await build({
    stdin,
    bundle: true,
    platform: 'browser',
    write: false,
    metafile: true,
  });
  const inputs = Object.keys(metafile.inputs);
  expect(inputs).toContain('dist/solver/index.js');
  expect(
    inputs.filter((file) => !/^<stdin>|^dist\/solver\/|node_modules\/(ml-|is-any-array)/.test(file)),
  ).toEqual([]);
});
