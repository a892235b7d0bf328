import { mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { inject } from 'vitest';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));

export function reference(name) {
  return JSON.parse(readFileSync(join(ROOT, 'test', 'reference', `${name}.json`), 'utf8'));
}

export function newFolder() {
  return mkdtempSync(join(inject('scratch'), 'case-'));
}

/** Anything but text or bytes is written as JSON. */
export function newFile(name, content, folder = newFolder()) {
  const path = join(folder, name);
  writeFileSync(
    path,
    typeof content === 'string' || content instanceof Uint8Array ? content : JSON.stringify(content),
  );
  return path;
}
