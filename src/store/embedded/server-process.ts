import { execFileSync, spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';

/** The status of pg_ctl when no server runs. */
const NO_SERVER = 3;
const STATUS_LINE = 7;

/**
 * The process of this data folder's server, if it lives. A killed one leaves its id behind, and another program may
 * have it now. `programs` gives the folder of pg_ctl.
 */
export function findServer(data: string, programs: () => string): number | null {
  const pid = livePid(data);
  if (pid === null) return null;
  if (process.platform !== 'win32') return commandOf(pid)?.includes('postgres') === false ? null : pid;
  // On Windows pg_ctl calls a pipe that only a Postgres with that id has.
  const { status } = spawnSync(join(programs(), 'pg_ctl'), ['status', '-D', data], { windowsHide: true });
  return status === NO_SERVER ? null : pid;
}

/** Whether the server has said that it takes connections. */
export function isReady(data: string): boolean {
  return pidFileLines(data)[STATUS_LINE]?.trim() === 'ready';
}

function pidFileLines(data: string): string[] {
  try {
    return readFileSync(join(data, 'postmaster.pid'), 'utf8').split('\n');
  } catch {
    return [];
  }
}

function livePid(data: string): number | null {
  try {
    const pid = Number.parseInt(pidFileLines(data)[0], 10);
    return pid > 0 && process.kill(pid, 0) ? pid : null;
  } catch {
    return null;
  }
}

/** Null if there is no way to ask. */
function commandOf(pid: number): string | null {
  try {
    return process.platform === 'linux'
      ? readFileSync(`/proc/${pid}/cmdline`, 'utf8')
      : execFileSync('/bin/ps', ['-p', `${pid}`, '-o', 'comm='], { encoding: 'utf8', stdio: 'pipe' });
  } catch (error) {
    return (error as NodeJS.ErrnoException).syscall?.startsWith('spawn') ? null : '';
  }
}
