// Installs the `tandemline` command from a tarball. Given the folder, npm would only link to this clone.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { npm, pack } from './npm.mjs';

const scratch = mkdtempSync(join(tmpdir(), 'tandemline-'));
try {
  npm(['install', '--global', pack(scratch)]);
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
