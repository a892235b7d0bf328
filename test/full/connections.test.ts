import { once } from 'node:events';
import { createServer } from 'node:net';
import { expect, onTestFinished, test } from 'vitest';
import { evaluateAll } from '../../src/solver/index.js';
import { run, runJson, startWorker, until } from '../support/command.js';
import { newFile } from '../support/files.js';
import { newCertificate, newSecurePostgres, newSecureRedis, SMALL } from '../support/hosted.js';
import { compositions, FIVE_STATIONS } from '../support/lines.js';
import { findProgram } from '../support/programs.js';
import { freePort, hasRedis, newDatabase, newInstallation, query } from '../support/servers.js';

test('first starts that migrate at once all succeed', async () => {
  const env = { DATABASE_URL: await newDatabase() };
  const summaries = await Promise.all([1, 2, 3].map(() => runJson(SMALL, env)));
  expect(summaries.map(({ evaluations }) => evaluations)).toEqual([10, 10, 10]);
  expect(await query(env.DATABASE_URL, 'SELECT 1 FROM installation')).toHaveLength(1);
});

test('a database newer than the program is refused', async () => {
  const env = await newInstallation();
  await runJson(['runs'], env);
  await query(
    env.DATABASE_URL,
    "INSERT INTO _prisma_migrations (id, checksum, migration_name) VALUES ('x', 'x', '9999_future')",
  );
  expect(await run(SMALL, env)).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/newer than this program.*upgrade/),
  });
  expect(await query(env.DATABASE_URL, 'SELECT 1 FROM runs')).toEqual([]);
});

test('instants and floats are exact on a server with other settings, and a NUL breaks no write', async () => {
  const url = await newDatabase();
  for (const setting of [
    "timezone = 'Pacific/Kiritimati'",
    'extra_float_digits = -5',
    "datestyle = 'German'",
  ])
    await query(url, `ALTER DATABASE ${new URL(url).pathname.slice(1)} SET ${setting}`);
  const env = { DATABASE_URL: url, TZ: 'America/St_Johns' };
  const stations = FIVE_STATIONS.slice(0, 3).map((station) => ({ ...station, name: `${station.name}\0` }));
  const file = newFile('a.json', { name: 'night\0shift', stations });
  const before = Date.now();
  const summary = await runJson(['sweep', file, '--budget', 3, '--method', 'exact'], env);
  const [{ created, finished }] = await query(
    url,
    'SELECT extract(epoch FROM created_at) * 1000 AS created, extract(epoch FROM finished_at) * 1000 AS finished FROM runs',
  );
  const instants = [before, Number(created), Number(finished), Date.now()];
  expect(instants).toEqual(instants.toSorted((a, b) => a - b));
  expect([summary.createdAt, summary.finishedAt].map(Date.parse)).toEqual(instants.slice(1, 3));
  expect(summary.name).toBe('night\uFFFDshift');

  const solved = evaluateAll(stations, compositions(3, 2), { method: 'exact' });
  expect(await runJson(['sql', 'SELECT throughput, mean_levels FROM results ORDER BY buffers'], env)).toEqual(
    solved.map(({ throughput, buffers }) => ({
      throughput,
      mean_levels: buffers.map(({ meanLevel }) => meanLevel),
    })),
  );
});

async function silentPort() {
  const server = createServer((socket) => socket.on('error', () => {})).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => void server.close());
  return server.address().port;
}

test.each([
  ['refuses', freePort],
  ['never answers', silentPort],
])('a server that %s is named, without its password', async (_, findPort) => {
  const address = `127.0.0.1:${await findPort()}`;
  const [postgres, redis] = await Promise.all([
    run(SMALL, { DATABASE_URL: `postgresql://me:s3cret@${address}/lines`, TANDEMLINE_WAIT: '1' }),
    run(['worker'], {
      DATABASE_URL: await newDatabase(),
      REDIS_URL: `redis://:s3cret@${address}`,
      TANDEMLINE_WAIT: '1',
    }),
  ]);
  expect(postgres).toMatchObject({
    status: 1,
    stderr: expect.stringContaining(`cannot connect to Postgres at ${address}`),
  });
  expect(redis).toMatchObject({
    status: 1,
    stderr: expect.stringContaining(`cannot connect to Redis at ${address}`),
  });
  expect(postgres.stderr + redis.stderr).not.toContain('s3cret');
});

test.skipIf(!hasRedis || !findProgram('openssl'))('a worker needs only two URLs, over TLS', async () => {
  const { certificate, key } = newCertificate();
  const redis = await newSecureRedis({ certificate, key });
  const postgres = await newSecurePostgres({ certificate, key });

  const env = {
    DATABASE_URL: `${postgres.url.replace('127.0.0.1', 'localhost')}?sslmode=verify-full`,
    REDIS_URL: redis.url.replace('redis:', 'rediss:').replace('127.0.0.1', 'localhost'),
    NODE_EXTRA_CA_CERTS: certificate,
  };
  const worker = await startWorker(env);
  expect((await runJson([...SMALL, '--threads', 0], env)).evaluations).toBe(10);
  const printed = worker.stderr + (await run(['sql', '--url'], env)).stdout;
  expect(printed).toContain('postgresql://tandemline@localhost');
  for (const password of [redis.password, new URL(postgres.url).password])
    expect(printed).not.toContain(password);
  expect(await run(['runs'], { ...env, NODE_EXTRA_CA_CERTS: '' })).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('certificate'),
  });
});

test('a run of a newer solver version is refused by workers and by resume', async () => {
  const env = await newInstallation();
  await runJson([...SMALL, '--detach'], env);
  await query(env.DATABASE_URL, 'UPDATE run SET solver_version = 99');
  const worker = await startWorker(env);
  await until(() => worker.stderr.includes('refused a run of a newer solver version'));
  expect(await run(['resume', 'latest'], env)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('solver version 99'),
  });
  expect(await query(env.DATABASE_URL, 'SELECT 1 FROM results')).toEqual([]);
});
