import { copyFileSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import { load } from 'js-yaml';
import { expect, test } from 'vitest';
import { withDatabase } from '../src/store/database.js';
import { runQuery } from '../src/store/query.js';
import { MAIN, runJson, startProgram } from './support/command.js';
import { newFile, newFolder, ROOT } from './support/files.js';
import { read } from './support/reading.js';
import { newInstallation } from './support/servers.js';

const page = (name) => readFileSync(join(ROOT, 'docs', `${name}.md`), 'utf8');
const blocks = (name, language) =>
  Array.from(page(name).matchAll(new RegExp(`\`\`\`${language}\n(.*?)\`\`\``, 'gs')), ([, code]) => code);

/** A user's folder, with a study and the installed command. */
function userFolder() {
  const home = newFolder();
  const [folder, bin] = [join(home, 'lines'), join(home, 'lines', 'node_modules', '.bin')];
  mkdirSync(bin, { recursive: true });
  symlinkSync(MAIN, join(bin, 'tandemline'));
  copyFileSync(join(ROOT, 'examples', 'gearbox.yaml'), join(folder, 'gearbox.yaml'));
  return { home, folder, bin };
}

test('the ten queries return rows, and the views have the columns listed', async () => {
  const env = await newInstallation();
  await runJson(
    [
      'sweep',
      'examples/gearbox.yaml',
      '--budget',
      '2..4',
      '--method',
      'moon-shin',
      '--fits',
      'two-moment,coxian',
    ],
    env,
  );
  const queries = blocks('sql', 'sql');
  const views = [...page('sql').matchAll(/^\| `(\w+)` +\|.*\| `(.*)` +\|$/gm)];
  expect([queries.length, views.length]).toEqual([10, 4]);
  await withDatabase({ databaseUrl: env.DATABASE_URL }, async ({ pool }) => {
    for (const query of queries) expect((await runQuery(pool, query, false)).rows, query).not.toEqual([]);
    for (const [, view, columns] of views)
      expect((await runQuery(pool, `TABLE ${view}`, false)).columns.join(', ')).toBe(columns);
  });
});

test("the crontab line works in cron's bare environment", async () => {
  const { home, folder, bin } = userFolder();
  const command = blocks('operations', 'crontab')[0].split(' ').slice(5).join(' ');
  const bare = ['-i', `HOME=${home}`, `PATH=${bin}:${dirname(process.execPath)}:/usr/bin:/bin`];
  const { status, stderr } = await startProgram('env', [...bare, 'sh', '-c', command]).ended;
  expect(status, stderr).toBe(0);
  for (const file of ['nightly.txt', 'nightly.html'])
    expect(readFileSync(join(folder, file), 'utf8')).toContain('The best use of 12 places');
});

test("the CI job's commands pass the gate and write a summary", async () => {
  const { folder } = userFolder();
  const env = {
    ...(await newInstallation()),
    GITHUB_STEP_SUMMARY: join(folder, 'summary.md'),
    npm_config_offline: 'true',
  };
  const { steps } = load(blocks('operations', 'yaml')[0]).jobs.buffers;
  for (const { run } of steps.filter((step) => step.run?.includes('tandemline'))) {
    const { status, stderr } = await startProgram('sh', ['-c', run], env, { cwd: folder }).ended;
    expect(status, stderr).toBe(0);
  }
  expect(readFileSync(env.GITHUB_STEP_SUMMARY, 'utf8')).toContain('**The best use of 12 places');
});

test.each(blocks('library', 'js').map((code, i) => [i + 1, code]))(
  'library example %i prints what its comments say, and ends by itself',
  async (_, code) => {
    const expected = Array.from(code.matchAll(/; \/\/ (.*)/g), ([, printed]) => `${printed}\n`).join('');
    const { ended } = startProgram(
      process.execPath,
      ['--input-type=module', '-e', code],
      await newInstallation(),
    );
    expect(await ended).toEqual({ status: 0, stdout: expected, stderr: '' });
  },
);

test('the example study and log are read', async () => {
  const folder = newFolder();
  copyFileSync(join(ROOT, 'examples', 'wash-times.csv'), join(folder, 'wash-times.csv'));
  expect((await read('a.yaml', blocks('studies', 'yaml')[0], {}, folder)).stations[2].samples).toHaveLength(
    120,
  );
  expect((await read('a.csv', blocks('tables', 'csv')[0])).stations).toMatchObject([
    { name: 'saw', mean: 50 },
    { name: 'mill', mean: 59 },
  ]);
});

test('the studies on the pages of tables and of planning are read', async () => {
  const folder = newFolder();
  copyFileSync(join(ROOT, 'examples', 'plant-table.csv'), join(folder, 'plant-table.csv'));
  expect((await read('a.yaml', blocks('tables', 'yaml')[0], {}, folder)).stations[2]).toMatchObject({
    machines: 3,
    mttr: 600,
  });
  const stations =
    'stations: [{ name: mill, mean: 50s, cv: 0 }, { name: press, mean: 50s, cv: 0, mtbf: 1h, mttr: 9min }]\n';
  expect((await read('a.yaml', stations + blocks('planning', 'yaml')[0])).options).toHaveLength(2);
});

test('the line on the page of lines is read', async () => {
  expect(await read('a.yaml', blocks('lines', 'yaml')[0])).toMatchObject({ pallets: 14, buffers: [4, 6, 3] });
});

test("the walk-through's commands print what it shows", async () => {
  const { folder, bin } = userFolder();
  const env = { ...(await newInstallation()), PATH: `${bin}:${process.env.PATH}` };
  symlinkSync(join(ROOT, 'examples'), join(folder, 'examples'));
  newFile('plant.yaml', blocks('walkthrough', 'yaml')[0], folder);
  const steps = [...page('walkthrough').matchAll(/```sh\n(.*?)```\n(?:\n```text\n(.*?)```)?/gs)];
  expect(steps.length).toBeGreaterThan(4);
  for (const [, command, shown = ''] of steps) {
    const { status, stdout, stderr } = await startProgram('sh', ['-c', command], env, { cwd: folder }).ended;
    expect(status, stderr).toBe(shown.includes('things open') ? 2 : 0);
    for (const excerpt of shown.split(/^\.\.\.\n/m)) expect(stdout + stderr).toContain(excerpt);
  }
  expect(readFileSync(join(folder, 'plant.html'), 'utf8')).toContain('pays back');
});

test('every link between the pages leads somewhere', () => {
  const pages = [
    'README.md',
    ...readdirSync(join(ROOT, 'docs'))
      .filter((name) => name.endsWith('.md'))
      .map((name) => `docs/${name}`),
  ];
  const textOf = (file) => readFileSync(file, 'utf8');
  const anchorOf = (heading) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-');
  for (const file of pages.map((name) => join(ROOT, name)))
    for (const [link, path, anchor] of textOf(file).matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)) {
      const target = textOf(path ? resolve(dirname(file), path) : file);
      if (anchor)
        expect(
          Array.from(target.matchAll(/^#+ (.*)/gm), ([, heading]) => anchorOf(heading)),
          link,
        ).toContain(anchor);
    }
});

test('the architecture page matches the imports', () => {
  const source = join(ROOT, 'src');
  const folderOf = (path) => /^(\w+)[/\\]/.exec(relative(source, path))?.[1];
  const imports = {};
  for (const name of readdirSync(source, { recursive: true }).filter((file) => /\.c?tsx?$/.test(file))) {
    const [file, own] = [join(source, name), folderOf(join(source, name))];
    if (!own) continue;
    const used = Array.from(
      readFileSync(file, 'utf8').matchAll(/(?:from |import\()'(\.[^']*)'/g),
      ([, path]) => folderOf(resolve(dirname(file), path)),
    );
    imports[own] = [...new Set([...(imports[own] ?? []), ...used])]
      .filter((folder) => folder && folder !== own)
      .sort();
  }
  const rows = page('architecture').matchAll(/^\| `([a-z]+)` +\|[^|]*\|([^|]*)\|$/gm);
  expect(
    Object.fromEntries(Array.from(rows, ([, folder, list]) => [folder, list.match(/\w+/g) ?? []])),
  ).toEqual(imports);
});
