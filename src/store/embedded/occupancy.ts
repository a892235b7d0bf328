import { spawnSync } from 'node:child_process';
import { closeSync, constants, existsSync, openSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

// Process ids and ports mean nothing in another container. A named pipe does: the server keeps one open for as long as
// it lives, and the kernel tells anyone who shares the folder.

/** The processes of a killed server take a moment to notice. */
const LINGER_MILLISECONDS = 3000;

const pipeIn = (home: string): string => join(home, 'in-use');

/** Returns the open pipe for a new server to inherit, unless the system has none. Throws if a server has it. */
export async function occupy(home: string): Promise<number[]> {
  for (const giveUpAt = Date.now() + LINGER_MILLISECONDS; isOccupied(home); await sleep(50)) {
    if (Date.now() > giveUpAt)
      throw new Error(
        `the database in ${home} is in use by a server that this command cannot see, as in another container; give each its own TANDEMLINE_HOME, or share a DATABASE_URL`,
      );
  }
  vacate(home);
  if (process.platform === 'linux') spawnSync('/usr/bin/mkfifo', ['-m', '600', pipeIn(home)]);
  return existsSync(pipeIn(home)) ? [openSync(pipeIn(home), constants.O_RDONLY | constants.O_NONBLOCK)] : [];
}

/** Some tools cannot copy a pipe, and a backup is a copy of the folder. */
export function vacate(home: string): void {
  rmSync(pipeIn(home), { force: true });
}

function isOccupied(home: string): boolean {
  try {
    closeSync(openSync(pipeIn(home), constants.O_WRONLY | constants.O_NONBLOCK));
    // A copy of the folder may have made it an ordinary file.
    return statSync(pipeIn(home)).isFIFO();
  } catch {
    return false;
  }
}
