import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const MAIN = fileURLToPath(new URL('../dist/bin/tandemline.cjs', import.meta.url));

const scratch = mkdtempSync(join(tmpdir(), 'tandemline-bench-'));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));

export const newFolder = () => mkdtempSync(join(scratch, 'case-'));

export function writeStudy(study) {
  const file = join(newFolder(), 'study.json');
  writeFileSync(file, JSON.stringify(study));
  return file;
}

/** Starts tandemline, by default on a new embedded database so that nothing is reused. Memory is read on Linux only. */
export function startCommand(args, env = {}, main = MAIN, notices = 'inherit') {
  const started = performance.now();
  const child = spawn(process.execPath, [main, ...args.map(String)], {
    env: { ...process.env, DATABASE_URL: '', REDIS_URL: '', TANDEMLINE_HOME: newFolder(), ...env },
    stdio: ['ignore', 'pipe', notices],
  });
  let output = '';
  child.stdout.on('data', (chunk) => {
    output += chunk;
  });
  let peakMegabytes = Number.NaN;
  const watch = setInterval(() => {
    try {
      peakMegabytes = Math.round(
        Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${child.pid}/status`, 'utf8'))[1]) / 1024,
      );
    } catch {}
  }, 25);
  const ended = once(child, 'close').then(([status]) => {
    clearInterval(watch);
    if (status !== 0) throw new Error(`tandemline ${args.join(' ')} exited with ${status}`);
    return { output, seconds: (performance.now() - started) / 1000, peakMegabytes };
  });
  return { child, ended };
}

export const runCommand = (...args) => startCommand(...args).ended;
