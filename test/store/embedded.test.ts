import { existsSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { run, runJson, startWorker } from '../support/command.js';
import { newFolder } from '../support/files.js';
import { query } from '../support/servers.js';

test('commands share one private server, which stops with the last of them', async () => {
  const home = join(newFolder(), 'a home');
  const env = { TANDEMLINE_HOME: home };
  const pidFile = join(home, 'postgres', 'data', 'postmaster.pid');

  const [worker, ...lists] = await Promise.all([
    startWorker(env),
    runJson(['runs'], env),
    runJson(['runs'], env),
  ]);
  expect(lists).toEqual([[], []]);
  expect(existsSync(pidFile)).toBe(true);
  expect(await runJson(['sql', 'SHOW listen_addresses'], env)).toEqual([{ listen_addresses: '127.0.0.1' }]);
  expect(statSync(join(home, 'password')).mode & 0o777).toBe(0o600);
  const port = readFileSync(join(home, 'port'), 'utf8').trim();
  await expect(query(`postgresql://tandemline:guess@127.0.0.1:${port}/postgres`, 'SELECT 1')).rejects.toThrow(
    /password/,
  );

  const { run: id } = await runJson(
    ['sweep', 'examples/gearbox.yaml', '--budget', 2, '--method', 'moon-shin', '--threads', 0],
    env,
  );
  worker.child.kill('SIGTERM');
  expect((await worker.ended).status).toBe(0);
  expect(existsSync(pidFile)).toBe(false);

  expect((await run(['runs'], env)).stdout).toContain(id);
  expect(existsSync(pidFile)).toBe(false);
});
