import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { expect, inject, onTestFinished, vi } from 'vitest';
import { ROOT } from './files.js';

export const MAIN = join(ROOT, 'dist', 'bin', 'tandemline.cjs');

/** The developer's own servers and data are never touched, whatever their shell has set. */
export function isolated(env = {}) {
  return {
    ...process.env,
    DATABASE_URL: '',
    REDIS_URL: '',
    NODE_EXTRA_CA_CERTS: '',
    TANDEMLINE_HOME: join(inject('scratch'), 'home'),
    ...env,
  };
}

/** Starts a program, and kills it when the test ends if it still runs. */
export function startProgram(program, args, env = {}, { input = '', cwd = ROOT } = {}) {
  const child = spawn(program, args.map(String), { env: isolated(env), cwd });
  child.stdin.on('error', () => {}).end(input);
  const handle = { child, stdout: '', stderr: '' };
  for (const stream of ['stdout', 'stderr']) {
    child[stream].setEncoding('utf8').on('data', (chunk) => {
      handle[stream] += chunk;
    });
  }
  handle.ended = once(child, 'close').then(([status]) => ({
    status,
    stdout: handle.stdout,
    stderr: handle.stderr,
  }));
  onTestFinished(() => void child.kill('SIGKILL'));
  return handle;
}

export const start = (args, env, options) => startProgram(process.execPath, [MAIN, ...args], env, options);

export const run = (args, env, options) => start(args, env, options).ended;

export async function runJson(args, env, options) {
  const { status, stdout, stderr } = await run([...args, '--json'], env, options);
  expect(status, stderr).toBe(0);
  return JSON.parse(stdout);
}

export const until = (condition) => vi.waitUntil(condition, { timeout: 90_000, interval: 50 });

export async function startWorker(env, ...flags) {
  const worker = start(['worker', '--threads', 1, ...flags], env);
  await until(() => worker.stderr.includes('worker ready') || worker.child.exitCode !== null);
  expect(worker.child.exitCode, worker.stderr).toBeNull();
  return worker;
}
