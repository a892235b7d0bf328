// The smoke test's steps. Each builds on those before it. They use the embedded Postgres, or else the empty database
// of SMOKE_DATABASE_URL.
import assert from 'node:assert/strict';
import { execSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { copyFileSync, existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { text as textOf } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';

const packagePath = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));
const MAIN = packagePath('dist/bin/tandemline.cjs');
const STEP_SECONDS = 180;

// Users' folders have spaces and accents in their names.
const cwd = mkdtempSync(join(tmpdir(), 'tandemline smoké '));
const DATABASE_URL = process.env.SMOKE_DATABASE_URL ?? '';
const env = { ...process.env, DATABASE_URL, REDIS_URL: '', TANDEMLINE_HOME: join(cwd, 'home') };
const PID_FILE = join(env.TANDEMLINE_HOME, 'postgres', 'data', 'postmaster.pid');
const TABLE = 'Engine Block.csv';

function start(...args) {
  const child = spawn(process.execPath, [MAIN, ...args], { cwd, env, timeout: STEP_SECONDS * 1000 });
  const output = { stdout: '', stderr: '' };
  for (const stream of ['stdout', 'stderr'])
    child[stream].setEncoding('utf8').on('data', (text) => {
      output[stream] += text;
    });
  return { child, output, ended: once(child, 'close').then(([status]) => ({ status, ...output })) };
}

async function succeed(...args) {
  const { status, stdout, stderr } = await start(...args).ended;
  assert.equal(status, 0, stderr);
  return stdout;
}

const json = async (...args) => JSON.parse(await succeed(...args, '--json'));

async function until(condition) {
  for (const giveUpAt = Date.now() + STEP_SECONDS * 1000; !(await condition()); await sleep(100))
    assert.ok(Date.now() < giveUpAt, `gave up waiting for ${condition}`);
}

/** Under Wine, `fetch` cannot connect. */
async function ask(url, options, body) {
  const [reply] = await once(request(url, { ...options, agent: false }).end(body), 'response');
  assert.equal(reply.statusCode, 200, url);
  return textOf(reply);
}

async function useWorkbench(url) {
  const [, token] = /data-token="(\w+)"/.exec(await ask(url));
  const headers = { origin: new URL(url).origin, 'x-tandemline-token': token };
  async function call(name, input) {
    const answer = JSON.parse(
      await ask(`${url}api/${name}`, { method: 'POST', headers }, JSON.stringify(input)),
    );
    assert.ok(!answer.error, answer.error);
    return answer;
  }
  assert.match(await ask(`${url}workbench.js`), /workbench/);
  const { study } = await call('state', { run: 'latest' });
  const { run } = await call('start', { study, warnings: [] });
  await until(async () => (await call('state', { run })).summary.status !== 'running');
  assert.equal((await json('show', run)).status, 'completed');
}

const STEPS = {
  async 'evaluate gives the throughput that theory does'() {
    writeFileSync(join(cwd, 'two.csv'), 'name,mean,scv\r\nsaw,1,1\r\nmill,1,1\r\n');
    assert.equal((await json('evaluate', 'two.csv', '--buffers', '2')).throughput.toFixed(6), '0.800000');
  },

  async 'optimize completes'() {
    copyFileSync(packagePath('examples/engine-block.csv'), join(cwd, TABLE));
    assert.equal((await json('optimize', TABLE, '--budget', '2')).status, 'completed');
  },

  async 'the shell takes the command that a run prints'() {
    const { command, best } = await json('show', 'latest');
    const line = `${command.replace('tandemline', () => `"${process.execPath}" "${MAIN}"`)} --json`;
    assert.deepEqual(JSON.parse(execSync(line, { cwd, env, stdio: 'pipe' })).best.buffers, best.buffers);
  },

  async "a report replaces a file, but export spares the run's own"() {
    writeFileSync(join(cwd, 'report.html'), 'old');
    await succeed('report', 'latest', '--out', 'report.html');
    assert.match(readFileSync(join(cwd, 'report.html'), 'utf8'), /<svg/);
    const spelling = process.platform === 'win32' ? TABLE.toLowerCase() : TABLE;
    assert.match((await start('export', 'latest', '--out', spelling).ended).stderr, /was made from/);
  },

  async 'ui serves the workbench and runs a search'() {
    const ui = start('ui', '--port', '0');
    try {
      await until(() => ui.output.stdout.includes('\n') || ui.child.exitCode !== null);
      assert.equal(ui.child.exitCode, null, ui.output.stderr);
      await useWorkbench(ui.output.stdout.trim());
    } finally {
      ui.child.kill('SIGKILL');
      await ui.ended;
    }
  },
};

const EMBEDDED_STEPS = {
  async 'the next command stops the server that a killed one left'() {
    assert.ok(existsSync(PID_FILE));
    assert.equal((await json('runs')).length, 3);
    assert.ok(!existsSync(PID_FILE));
  },

  async "another program with a dead server's id is not taken for the server"() {
    writeFileSync(PID_FILE, `${process.pid}\n`);
    assert.equal((await json('runs')).length, 3);
  },
};

try {
  if (DATABASE_URL) console.log('not tried: the embedded Postgres');
  for (const [name, step] of Object.entries({ ...STEPS, ...(DATABASE_URL ? {} : EMBEDDED_STEPS) })) {
    await step();
    console.log(`ok on ${process.platform}, Node ${process.versions.node}: ${name}`);
  }
} finally {
  // After a failure a server may be left, and any command that is the last to use it stops it.
  if (existsSync(PID_FILE)) await start('runs').ended;
  rmSync(cwd, { recursive: true, force: true, maxRetries: 10 });
}
