import { load } from 'js-yaml';
import { expect, test } from 'vitest';
import { startProgram } from '../support/command.js';
import { newFile } from '../support/files.js';
import { findProgram } from '../support/programs.js';

const configure = (settings) =>
  startProgram('docker-compose', ['--env-file', newFile('env', settings), 'config'], {
    POSTGRES_PASSWORD: undefined,
    REDIS_PASSWORD: undefined,
  }).ended;

test.skipIf(!findProgram('docker-compose'))(
  'the Compose file has no password of its own, and opens no port beyond loopback',
  async () => {
    expect(await configure('')).toMatchObject({ status: 1, stderr: expect.stringContaining('in .env') });
    const { stdout, stderr } = await configure('POSTGRES_PASSWORD=one\nREDIS_PASSWORD=two\n');
    const { postgres, redis, worker } = load(stdout || '{}').services ?? expect.fail(stderr);
    for (const { ports, volumes } of [postgres, redis]) {
      expect(ports).toEqual([expect.toSatisfy((port) => JSON.stringify(port).includes('127.0.0.1'))]);
      expect(volumes).toHaveLength(1);
    }
    for (const service of [postgres, redis, worker]) expect(service.healthcheck.test).toBeDefined();
    expect(redis.command.join(' ')).toContain(
      '--appendonly yes --maxmemory-policy noeviction --requirepass two',
    );
    expect(worker.environment).toEqual({
      DATABASE_URL: 'postgresql://tandemline:one@postgres:5432/tandemline',
      REDIS_URL: 'redis://:two@redis:6379',
    });
  },
);
