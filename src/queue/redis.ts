import { isIP } from 'node:net';
import { type BackendFactory, createRedisBackend } from 'bullmq';
import { Cluster, Redis, type RedisOptions } from 'ioredis';
import { InputError } from '../solver/errors.js';
import type { Backend } from './backend.js';
import { endsWithin } from './deadline.js';

const CONNECT_SECONDS = 5;
/** Longer than BullMQ's longest wait for a job. A server that is silent for this long is given up, and sought anew. */
const SILENCE_MILLISECONDS = 15_000;

const retryAfter = (attempt: number): number => Math.min(attempt * 100, 1000);

export async function redisBackend(url: string, queueName: string): Promise<Backend> {
  if (!/^rediss?:\/\//.test(url) || !URL.canParse(url)) {
    throw new InputError(
      'REDIS_URL must look like redis://:password@host:6379, or rediss:// for TLS, with special characters percent-encoded',
    );
  }
  const { protocol, hostname, host } = new URL(url);
  const shared: RedisOptions = {
    lazyConnect: true,
    retryStrategy: retryAfter,
    keepAlive: 10_000,
    socketTimeout: SILENCE_MILLISECONDS,
    // After a failover, the address leads to the new primary.
    reconnectOnError: ({ message }) => message.startsWith('READONLY'),
    // Hosted servers share an address, and tell their customers apart by this name.
    ...(protocol === 'rediss:' && {
      tls: isIP(hostname.replace(/[[\]]/g, '')) ? {} : { servername: hostname },
    }),
  };
  // While Redis is away, adding fails at once and is made up for later; a worker's commands wait for it instead.
  const impatient = { enableOfflineQueue: false, maxRetriesPerRequest: 0, commandTimeout: 5000 };
  const first = new Redis(url, { ...shared, ...impatient });
  await connect(first, host);
  const info = await first.info().catch(() => '');

  let [producer, consumer]: (Redis | Cluster)[] = [
    first,
    first.duplicate({ enableOfflineQueue: true, maxRetriesPerRequest: null, commandTimeout: undefined }),
  ];
  if (/cluster_enabled:1/.test(info)) {
    first.disconnect();
    const { host: address, port, username, password } = first.options;
    [producer, consumer] = [false, true].map(
      (waits) =>
        new Cluster([{ host: address, port }], {
          lazyConnect: true,
          enableOfflineQueue: waits,
          clusterRetryStrategy: retryAfter,
          redisOptions: { ...shared, username, password },
        }),
    );
    await connect(producer, host);
  }
  consumer.on('error', () => {});
  const policy = /maxmemory_policy:(\S+)/.exec(info)?.[1] ?? 'noeviction';
  return {
    name: 'redis',
    // The braces put all of the queue's keys into one slot of a cluster.
    queueName: `{${queueName}}`,
    producer,
    consumer,
    factory: createRedisBackend as BackendFactory,
    idleSeconds: 2,
    warnings:
      policy === 'noeviction'
        ? []
        : [`Redis may evict jobs (maxmemory-policy ${policy}); set it to noeviction`],
    disconnect(): void {
      producer.disconnect();
      consumer.disconnect();
    },
  };
}

async function connect(client: Redis | Cluster, host: string): Promise<void> {
  let reason = 'no answer';
  client.on('error', (error: NodeJS.ErrnoException) => {
    reason = error.message || error.code || reason;
  });
  if (await endsWithin(CONNECT_SECONDS, client.connect()).catch(() => false)) return;
  client.disconnect();
  throw new Error(`cannot connect to Redis at ${host} (${reason}); check REDIS_URL`);
}
