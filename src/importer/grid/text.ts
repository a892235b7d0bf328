import iconv from 'iconv-lite';
import { refuse } from '../../solver/checks.js';
import type { Bytes } from '../mapping/file-source.js';
import { type ReadOptions, reportNotice } from '../mapping/reading.js';
import { checkSize, headOf } from './bytes.js';

/** A file's text in pieces of whole lines, read anew at each call. Every line ends in a line feed. */
export type Text = () => Iterable<string>;

/** Unicode, and the code pages in which spreadsheets save CSV. */
const DETECTION = {
  maxBytes: 2 ** 20,
  includeEncodings: [
    'ascii',
    'utf-8',
    'utf-16',
    'utf-16-le',
    'utf-16-be',
    'windows-1250',
    'windows-1251',
    'windows-1252',
    'windows-1253',
    'windows-1254',
    'gb18030',
    'big5',
    'cp932',
    'cp949',
  ],
};

/** A long file that starts in ASCII may go on in UTF-8. The decoder of UTF-16 finds the byte order itself. */
const DECODERS: Record<string, string> = { ascii: 'utf-8', 'utf-16-le': 'utf-16', 'utf-16-be': 'utf-16' };

export async function decode(bytes: Bytes, options: ReadOptions): Promise<Text> {
  const encoding = options.mapping.encoding ?? (await detectEncoding(bytes, options));
  if (!iconv.encodingExists(encoding))
    refuse('encoding', 'one such as utf-8, windows-1252, windows-1251, gbk, shift_jis or cp949', encoding);
  return function* () {
    const decoder = iconv.getDecoder(encoding as iconv.Encoding);
    let rest = '';
    for (const chunk of bytes()) {
      const text = decoder.write(chunk);
      rest += text;
      checkSize(rest.length);
      const end = /[\n\r]/.test(text) ? endOfLastLine(rest) : 0;
      if (end > 0) yield tidyText(rest.slice(0, end));
      rest = rest.slice(end);
    }
    const last = tidyText(rest + (decoder.end() ?? ''));
    if (last !== '') yield last;
  };
}

async function detectEncoding(bytes: Bytes, options: ReadOptions): Promise<string> {
  const head = headOf(bytes, DETECTION.maxBytes + 1);
  // The detector takes longer to load than a study takes to read, and most files are plain ASCII.
  if (head.every((byte) => byte > 0 && byte < 128)) return DECODERS.ascii;
  const detected = (await import('jschardet')).chardet.detect(head, DETECTION).encoding ?? 'utf-8';
  const encoding = DECODERS[detected] ?? detected;
  if (!/^utf/i.test(encoding)) reportNotice(options, 'encoding-detected', { encoding });
  return encoding;
}

/** Drops byte-order marks and DOS's end of file. */
function tidyText(text: string): string {
  return (text.endsWith('\x1a') ? text.slice(0, -1) : text)
    .replace(/^(\ufeff|ï»¿)+/, '')
    .replace(/\r\r\n|\r\n?/g, '\n');
}

/** A quoted cell may hold a line end. A stray quote, as for inches, leaves no line outside quotes. */
function endOfLastLine(text: string): number {
  const mark = text.includes('\n') ? '\n' : '\r';
  // A line feed may yet follow a carriage return at the very end.
  const last = text.lastIndexOf(mark, mark === '\r' ? text.length - 3 : text.length) + 1;
  if (!text.includes('"')) return last;
  let end = 0;
  let isQuoted = false;
  for (let at = 0; at < last; at++) {
    if (text[at] === '"') isQuoted = !isQuoted;
    else if (text[at] === mark && !isQuoted) end = at + 1;
  }
  return end > text.length / 2 ? end : last;
}
