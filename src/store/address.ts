import { existsSync, readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import type { ConnectionOptions } from 'node:tls';
import type pg from 'pg';
import { parseIntoClientConfig } from 'pg-connection-string';
import { checkChoice } from '../solver/checks.js';
import { InputError } from '../solver/errors.js';

// The driver reads every sslmode as verify-full, and never falls back. This follows psql instead.

const MODES = ['disable', 'allow', 'prefer', 'require', 'verify-ca', 'verify-full', 'no-verify'] as const;
const TLS_KEYS = ['ssl', 'sslmode', 'sslrootcert', 'sslcert', 'sslkey', 'sslpassword', 'uselibpqcompat'];

/** The ways to connect that a URL allows, in the order in which to try them. */
export function waysToConnect(url: string): pg.ClientConfig[] {
  if (!/^(postgres(ql)?:\/\/|socket:)/.test(url))
    throw new InputError('DATABASE_URL must look like postgresql://user:password@host:5432/database');
  const [address, ...query] = url.split('?');
  const [given, others] = [0, 1].map(() => new URLSearchParams(query.join('?')));
  for (const key of TLS_KEYS) others.delete(key);
  const config = parse(`${address}?${others}`);
  const setting = (key: string): string | undefined =>
    given.get(key) || process.env[`PG${key.toUpperCase()}`] || undefined;
  const implied = {
    true: 'verify-full',
    1: 'verify-full',
    false: 'disable',
    0: 'disable',
    'no-verify': 'no-verify',
  }[given.get('ssl') ?? ''];
  const unstated = given.has('sslrootcert') && setting('sslrootcert') === 'system' ? 'verify-full' : 'prefer';
  const mode = checkChoice(
    'sslmode',
    given.get('sslmode') ?? implied ?? setting('sslmode') ?? unstated,
    MODES,
  );
  const host = config.host || process.env.PGHOST || 'localhost';
  const plain = { ...config, ssl: false };
  if (mode === 'disable' || host.startsWith('/')) return [plain];

  const read = (key: string, usual: string): string | undefined => {
    const file = setting(key) ?? join(homedir(), '.postgresql', usual);
    if (file !== 'system' && existsSync(file)) return readFileSync(file, 'utf8');
    if (file === 'system' || setting(key) === undefined) return undefined;
    throw new InputError(`DATABASE_URL: ${key} names ${file}, which does not exist`);
  };
  const ca = read('sslrootcert', 'root.crt');
  // Anyone can get a certificate from a public authority, so without an authority of your own the name must match.
  const checksName =
    mode === 'verify-full' || (!ca && (mode === 'verify-ca' || setting('sslrootcert') === 'system'));
  const ssl: ConnectionOptions = {
    host,
    ca,
    cert: read('sslcert', 'postgresql.crt'),
    key: read('sslkey', 'postgresql.key'),
    passphrase: given.get('sslpassword') ?? undefined,
    rejectUnauthorized: mode !== 'no-verify' && (checksName || ca !== undefined),
    ...(!checksName && { checkServerIdentity: () => undefined }),
  };
  const secure = { ...config, ssl };
  return mode === 'allow' ? [plain, secure] : mode === 'prefer' ? [secure, plain] : [secure];
}

function parse(url: string): pg.ClientConfig {
  try {
    return parseIntoClientConfig(url);
  } catch {
    throw new InputError(
      'DATABASE_URL is not a valid URL; special characters in a password must be percent-encoded',
    );
  }
}
