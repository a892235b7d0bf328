import {
  type BackendFactory,
  type ConnectionOptions,
  createPostgresBackend,
  createRedisBackend,
} from 'bullmq';
import { Redis } from 'ioredis';
import { InputError } from '../solver/errors.js';
import { endsWithin } from './deadline.js';

const CONNECT_SECONDS = 5;

/** Where BullMQ keeps its jobs, in the form its constructors take. */
export interface Backend {
  name: 'redis' | 'postgres';
  producer: ConnectionOptions;
  consumer: ConnectionOptions;
  factory: BackendFactory;
  warnings: string[];
  disconnect(): void;
}

export function postgresBackend(connection: object, schema: string): Backend {
  // BullMQ's constructors are typed for Redis unless a type argument says otherwise.
  const options = { ...connection, schema, migrate: true, max: 3 } as ConnectionOptions;
  const factory = createPostgresBackend as unknown as BackendFactory;
  return {
    name: 'postgres',
    producer: options,
    consumer: options,
    factory,
    warnings: [],
    disconnect: () => {},
  };
}

export async function redisBackend(url: string): Promise<Backend> {
  if (!/^rediss?:\/\//.test(url) || !URL.canParse(url)) {
    throw new InputError(
      'REDIS_URL must look like redis://:password@host:6379, or rediss:// for TLS, with special characters percent-encoded',
    );
  }
  const shared = {
    lazyConnect: true,
    retryStrategy: (attempt: number): number => Math.min(attempt * 100, 1000),
  };
  // While Redis is away, adding fails at once and is made up for later; a worker's commands wait for it instead.
  const producer = new Redis(url, {
    ...shared,
    enableOfflineQueue: false,
    maxRetriesPerRequest: 0,
    commandTimeout: 5000,
  });
  const consumer = new Redis(url, { ...shared, maxRetriesPerRequest: null });
  const disconnect = (): void => {
    producer.disconnect();
    consumer.disconnect();
  };
  let reason = 'no answer';
  producer.on('error', (error: NodeJS.ErrnoException) => {
    reason = error.message || error.code || reason;
  });
  consumer.on('error', () => {});

  if (!(await endsWithin(CONNECT_SECONDS, producer.connect()).catch(() => false))) {
    disconnect();
    throw new Error(`cannot connect to Redis at ${new URL(url).host} (${reason}); check REDIS_URL`);
  }
  const policy =
    /maxmemory_policy:(\S+)/.exec(await producer.info('memory').catch(() => ''))?.[1] ?? 'noeviction';
  const warnings =
    policy === 'noeviction'
      ? []
      : [`Redis may evict jobs (maxmemory-policy ${policy}); set it to noeviction`];
  return {
    name: 'redis',
    producer,
    consumer,
    factory: createRedisBackend as BackendFactory,
    warnings,
    disconnect,
  };
}
