import { isUtf8 } from 'node:buffer';
import { InputError } from '../../solver/errors.js';
import type { ReadOptions } from '../reading.js';

const BYTES_SNIFFED = 4096;
const DOS_END_OF_FILE = '\x1a';

/** UTF-8, UTF-16 or else Windows-1252, with every kind of line end turned into a line feed. */
export function decode(bytes: Buffer, { onNotice }: ReadOptions): string {
  const encoding = sniffUtf16(bytes) ?? (isUtf8(bytes) ? 'utf-8' : 'windows-1252');
  // Outside stream mode, some Node 20 releases decode Windows-1252 as Latin-1.
  const text = new TextDecoder(encoding).decode(bytes, { stream: encoding === 'windows-1252' });
  if (text.includes('\0'))
    throw new InputError('this is not text in UTF-8, UTF-16 or Windows-1252, nor an xlsx workbook');
  if (encoding === 'windows-1252') onNotice?.('this is not UTF-8, so it was read as Windows-1252');
  return (text.endsWith(DOS_END_OF_FILE) ? text.slice(0, -1) : text)
    .replace(/^(\ufeff|ï»¿)+/, '')
    .replace(/\r\r\n|\r\n?/g, '\n');
}

/** Without a byte-order mark, UTF-16 shows by the zero byte in each Latin letter. */
function sniffUtf16(bytes: Buffer): 'utf-16le' | 'utf-16be' | null {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  const head = bytes.subarray(0, BYTES_SNIFFED);
  const zeros = [0, 0];
  for (let at = 0; at < head.length; at++) if (head[at] === 0) zeros[at % 2]++;
  if (Math.max(...zeros) * 4 <= head.length) return null;
  return zeros[1] > zeros[0] ? 'utf-16le' : 'utf-16be';
}
