import { build } from 'esbuild';
import { expect, test } from 'vitest';
import { startProgram } from '../support/command.js';
import { ROOT } from '../support/files.js';
import { newInstallation } from '../support/servers.js';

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

test('optimize runs from a script, which then ends by itself', async () => {
  const script = `
    import { optimize } from 'tandemline';
    const stations = [1, 1, 1].map((mean) => ({ mean, scv: 1 }));
    console.log((await optimize({ stations }, { budget: 6 })).best.buffers.join());`;
  const { ended } = startProgram(
    process.execPath,
    ['--input-type=module', '-e', script],
    await newInstallation(),
  );
  expect(await ended).toEqual({ status: 0, stdout: '3,3\n', stderr: '' });
});
