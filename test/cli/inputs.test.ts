import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import Ajv from 'ajv';
import { load } from 'js-yaml';
import { expect, test } from 'vitest';
import { evaluate } from '../../src/solver/index.js';
import { MAIN, run, runJson, startProgram } from '../support/command.js';
import { newFile, newFolder, ROOT } from '../support/files.js';
import { newInstallation, query } from '../support/servers.js';
import { workbook } from '../support/workbook.js';

const INPUTS = join(ROOT, 'test', 'fixtures', 'inputs');
const cases = ['.', 'plant', 'kinds'].flatMap((folder) =>
  Object.entries(JSON.parse(readFileSync(join(INPUTS, folder, 'expected.json'), 'utf8'))).map(
    ([name, wanted]) => [join(folder, name), wanted],
  ),
);

test.each(cases)('evaluate %s', async (name, { args = [], sameAs, orThroughput, ...wanted }) => {
  const { throughput, exit = 0, mentions } = orThroughput ? { throughput: orThroughput } : wanted;
  const { status, stdout, stderr } = await run([
    'evaluate',
    join(INPUTS, name.split(',')[0]),
    ...args,
    '--json',
  ]);
  expect(status, stderr).toBe(exit);
  if (mentions) return expect(stderr.toLowerCase()).toContain(mentions);
  const result = JSON.parse(stdout);
  if (sameAs) expect(result.throughput).toBe(evaluate(sameAs).throughput);
  else
    expect(Math.abs(result.throughput - throughput)).toBeLessThanOrEqual(
      2 * (result.halfWidth ?? 0) + 1e-6 * throughput,
    );
});

test('standard input takes every format, and text begins with the line as it was understood', async () => {
  const table = await workbook({
    Line: [
      ['name', 'mean', 'scv', 'owner'],
      ['saw', '2 min', 0, 'night shift'],
    ],
  });
  for (const input of [
    table,
    'name,mean,scv,owner\nsaw,2:00,0,x',
    'stations:\n- {name: saw, mean: 120s, scv: 0}',
  ]) {
    const { stdout, stderr } = await run(['evaluate', '-'], {}, { input });
    expect(stdout).toMatch(
      /^(Each row is a station; 1 station\.\n)?study: 1 station\n\n.*\n.*\nsaw +2 min +0 +constant\n\nThroughput +30\.00 parts per hour/,
    );
    expect(stdout.startsWith('Each row')).toBe(!input.includes('stations:'));
    expect(stderr).toBe(input.includes('stations:') ? '' : 'standard input: ignored column: "owner"\n');
  }
});

test('with units, a target may be per hour, and JSON and SQL are per second', async () => {
  const env = await newInstallation();
  // Two exponential stations of one minute with b places give 60 (b + 2) / (b + 3) parts per hour.
  const file = newFile('pair.csv', 'name,mean (min),scv\na,1,1\nb,1,1');
  const summary = await runJson(['optimize', file, '--target', '53.5/h', '--fail-below', '53 per hour'], env);
  expect(summary).toMatchObject({
    timeUnit: 'seconds',
    best: { buffers: [7], throughput: expect.closeTo(54 / 3600, 12) },
  });
  expect(
    await query(
      env.DATABASE_URL,
      'SELECT time_unit, throughput FROM best_allocations JOIN runs USING (run_id)',
    ),
  ).toEqual([{ time_unit: 'seconds', throughput: summary.best.throughput }]);
  expect(await run(['optimize', file, '--target', 55])).toMatchObject({
    status: 3,
    stderr: expect.stringContaining('did you mean 55/h?'),
  });
});

test('fit takes one station from a log', async () => {
  const file = newFile('log.csv', 'station;time (min)\nsaw;1\nmill;5\nsaw;2\nmill;7\nsaw;1,5\nsaw;?\n');
  const { stdout, stderr } = await run(['fit', file, '--station', 'saw', '--json']);
  expect(JSON.parse(stdout)).toMatchObject({ count: 3, mean: 90, timeUnit: 'seconds' });
  expect(stderr).toContain('1 invalid row (cell B7 "?")');
  expect(await run(['fit', file])).toMatchObject({ status: 2, stderr: expect.stringContaining('--station') });
});

test('init writes a study that works and fits the JSON Schema, with its comments in or out', async () => {
  const cwd = newFolder();
  expect((await run(['init'], {}, { cwd })).status).toBe(0);
  expect((await run(['init'], {}, { cwd })).status).toBe(2);
  const starter = readFileSync(join(cwd, 'line.yaml'), 'utf8');
  const whole = starter.replace(/^( *)# (?=(min|max|cost|timeLimit|vary| {2}\w+\.\w+):)/gm, '$1');
  const fits = new Ajv({ strict: false }).compile(
    JSON.parse(readFileSync(new URL(/\$schema=(.*)/.exec(starter)[1]), 'utf8')),
  );
  expect([fits(load(starter)), fits(load(whole)), fits(load(starter.replace('mtbf:', 'mtfb:')))]).toEqual([
    true,
    true,
    false,
  ]);
  for (const example of ['machining-line', 'assembly-line'])
    expect(fits(load(readFileSync(join(ROOT, 'examples', `${example}.yaml`), 'utf8'))), example).toBe(true);
  expect(await runJson(['evaluate', 'line.yaml'], {}, { cwd })).toMatchObject({ bottleneck: 'mill' });
  expect(await runJson(['optimize', newFile('a.yaml', whole), '--budget', 4000, '--dry-run'])).toMatchObject({
    scenarios: 4,
  });
});

test('the command line that a question ends with works once it is filled in', async () => {
  const file = newFile("it's.csv", 'Station,CT (s),Capacity\nsaw,30,1\nmill,120,2\n');
  const asked = await run(['evaluate', file]);
  expect(asked.status).toBe(2);
  const line = asked.stderr.trim().split('\n').at(-1);
  const filled = line
    .replace('FIELD', 'machines')
    .replace('NUMBER', '0')
    .replace(/--buffers N/, '--buffers 1');
  const command = `${filled.replace('tandemline', `"${process.execPath}" "${MAIN}"`)} --json`;
  const { stdout } = await startProgram('sh', ['-c', command]).ended;
  expect(JSON.parse(stdout).throughput).toBeCloseTo(2 / 120, 12);
});

test('what was assumed stays with the run', async () => {
  const env = await newInstallation();
  const file = newFile('a.csv', 'name,mean,scv,<b>Supplier\nsaw,1,1,Acme\nmill,1,1,Zenith\n');
  const notice = 'ignored column: "<b>Supplier"';
  expect((await runJson(['evaluate', file, '--buffers', 1])).notices).toEqual([notice]);
  const { notices } = await runJson(['optimize', file, '--budget', 2], env);
  expect(notices).toEqual([notice]);
  expect((await run(['show', 'latest'], env)).stdout).toContain(notice);
  expect(await query(env.DATABASE_URL, 'SELECT notices FROM runs')).toEqual([{ notices: [notice] }]);
  const page = join(newFolder(), 'report.html');
  await run(['report', 'latest', '--out', page], env);
  expect(readFileSync(page, 'utf8')).toMatch(/ignored column: (&quot;|")&lt;b(&gt;|>)Supplier/);
});

test('the line as understood names the distribution that is drawn', async () => {
  const { stdout } = await run([
    'evaluate',
    newFile('a.csv', 'name,mean,cv,buffer\nsaw,1,0.05,1\nmill,1,0.8,\n'),
  ]);
  expect(stdout).toMatch(/saw .*gamma/);
  expect(stdout).toMatch(/mill .*mixed erlang/);
});
