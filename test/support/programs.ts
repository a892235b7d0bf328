import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

export function findProgram(name) {
  return (process.env.PATH ?? '')
    .split(delimiter)
    .concat('/usr/sbin')
    .map((folder) => join(folder, name))
    .find(existsSync);
}

/** Programs that some tests need, and what is skipped without each. */
export const OPTIONAL_PROGRAMS = {
  'redis-server': 'Redis',
  pgbouncer: 'pooler',
  openssl: 'TLS',
  'docker-compose': 'Compose',
  chromium: 'browser',
  'firefox-esr': 'Firefox',
  pdftotext: 'printed reports',
  soffice: 'LibreOffice',
};
