import { expect, test } from 'vitest';
import { evaluate } from '../../src/solver/index.js';
import { run, runJson } from '../support/command.js';
import { newFile } from '../support/files.js';
import { FIVE_STATIONS } from '../support/lines.js';
import { newInstallation } from '../support/servers.js';

const EXAMPLE = 'examples/gearbox.yaml';

test('evaluate needs no database, and prints what the library returns', async () => {
  const file = newFile('five.json', { stations: FIVE_STATIONS });
  const printed = await runJson(['evaluate', file, '--buffers', '2,3,0,1', '--method', 'moon-shin'], {
    DATABASE_URL: 'not a URL',
  });
  expect(printed).toMatchObject(
    evaluate({ stations: FIVE_STATIONS, buffers: [2, 3, 0, 1] }, { method: 'moon-shin' }),
  );
});

test.each([
  [['evaluate', 'missing.yaml'], /missing\.yaml/],
  [['evaluate', EXAMPLE, '--buffers', '1,x,1,1'], /entry 2 of buffers/],
  [['evaluate', EXAMPLE, '--method', 'guess'], /method must be one of auto/],
  [['optimize', EXAMPLE, '--budget', '10-50'], /budget must be .* a range such as 4\.\.30/],
  [['optimize', EXAMPLE, '--threads', '-1'], /whole number/],
  [['optimise', EXAMPLE], /Did you mean optimize/],
])('%j exits with 2 and a clear message', async (args, message) => {
  expect(await run(args)).toEqual({ status: 2, stdout: '', stderr: expect.stringMatching(message) });
});

test('an unknown run and a bad query exit with 2', async () => {
  const env = await newInstallation();
  expect(await run(['show', 'nothing'], env)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('no run has the id or name'),
  });
  expect(await run(['sql', 'SELECT * FROM nowhere'], env)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('nowhere'),
  });
});

test("every command's help has an example", async () => {
  const { stdout } = await run(['--help']);
  const commands = [
    ...stdout
      .split('Commands:')[1]
      .split('\n\n')[0]
      .matchAll(/^ {2}(?!help)(\w+)/gm),
  ].map(([, name]) => name);
  expect(commands).toEqual(
    expect.arrayContaining(['evaluate', 'sweep', 'optimize', 'worker', 'runs', 'show', 'sql']),
  );
  for (const command of commands)
    expect((await run([command, '--help'])).stdout).toContain(`Examples:\n  tandemline ${command}`);
});

test('a name cannot steer the terminal', async () => {
  const { stdout } = await run([
    'evaluate',
    newFile('a.json', { stations: [{ name: 'a\u001b[2J', mean: 1, scv: 1 }] }),
  ]);
  expect(stdout).toContain('a\\u001b[2J');
  expect(stdout).not.toContain('\u001b');
});
