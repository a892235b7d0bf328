import { createWriteStream, realpathSync, renameSync, rmSync, statSync } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { InputError } from '../solver/errors.js';

type Chunks = Iterable<string> | AsyncIterable<string>;

/** Streams to a file, or without one to standard output. A failure leaves what the file held before. */
export async function writeOut(file: string | undefined, chunks: Chunks): Promise<void> {
  try {
    if (file === undefined || file === '-') await pipeline(chunks, process.stdout, { end: false });
    else await replaceFile(file, chunks);
  } catch (error) {
    const { code = '', syscall } = error as NodeJS.ErrnoException;
    if (code === 'EPIPE' && syscall === 'write') return;
    const reason = {
      ENOENT: 'its folder does not exist',
      ENOTDIR: 'its folder does not exist',
      EACCES: 'permission denied',
      EISDIR: 'it is a folder',
    }[code];
    throw reason ? new InputError(`cannot write ${file}: ${reason}`) : error;
  }
}

async function replaceFile(file: string, chunks: Chunks): Promise<void> {
  const existing = statSync(file, { throwIfNoEntry: false });
  // A device or a pipe is written to, never replaced.
  if (existing && !existing.isFile()) return pipeline(chunks, createWriteStream(file));
  const target = existing ? realpathSync(file) : file;
  const draft = `${target}.${process.pid}.part`;
  try {
    await pipeline(chunks, createWriteStream(draft, { mode: existing?.mode }));
    renameSync(draft, target);
  } finally {
    rmSync(draft, { force: true });
  }
}
