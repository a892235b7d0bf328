import { gzipSync } from 'node:zlib';
import { utils, write } from '@e965/xlsx';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { unpacked } from '../../src/importer/grid/bytes.js';
import { chunksOf } from '../../src/importer/grid/memory.js';
import { decode } from '../../src/importer/grid/text.js';
import { expectRefusal, read } from '../support/reading.js';

const tableOf = (names) => ['name,mean,scv', ...names.map((name, i) => `${name},${50 + i},1`)].join('\r\n');
const namesIn = async (bytes, flags) =>
  (await read('line.csv', bytes, flags)).stations.map(({ name }) => name);

test.each([
  ['windows-1251', ['Токарный станок', 'Фрезерование', 'Мойка', 'Сборка']],
  ['gbk', ['下料', '车削加工', '清洗', '装配', '检验']],
  ['shift_jis', ['切断', '旋盤加工', 'プレス', '組み立て', '検査']],
  ['cp949', ['절단', '선반 가공', '세척', '조립', '검사']],
  ['windows-1252', ['Säge', 'Fräse', 'Wäsche', 'Prüfung']],
  ['windows-1250', ['Cięcie', 'Toczenie wałów', 'Łączenie', 'Montaż']],
])('%s is detected', async (encoding, names) => {
  expect(await namesIn(iconv.encode(tableOf(names), encoding))).toEqual(names);
});

test('--encoding settles it, and an unknown one is refused', async () => {
  const bytes = iconv.encode(tableOf(['Пила', 'b']), 'koi8-r');
  expect(await namesIn(bytes, { encoding: 'koi8-r' })).toEqual(['Пила', 'b']);
  await expectRefusal(namesIn(bytes, { encoding: 'klingon' }), /encoding must be/);
});

test('--encoding overrules what looks like UTF-8', async () => {
  expect(await namesIn(tableOf(['é', 'b']), { encoding: 'windows-1252' })).toEqual(['Ã©', 'b']);
});

test.each(['utf-8', 'utf-16', 'gbk'])('%s is read alike wherever its chunks end', async (encoding) => {
  const text = '工位,"下\r\n料"\r\n车削加工,清洗\r\r\n装配,检验\r\n';
  const bytes = iconv.encode(text, encoding);
  for (let size = 1; size < 12; size++)
    expect([...(await decode(() => chunksOf(bytes, size), { mapping: { encoding } }))()].join('')).toBe(
      '工位,"下\n料"\n车削加工,清洗\n装配,检验\n',
    );
});

test('packed files may be joined, wherever the first one ends', async () => {
  const parts = [gzipSync('a,b\n'), gzipSync('c,d\n')];
  for (const chunks of [parts, [Buffer.concat(parts)]])
    expect(Buffer.concat([...(await unpacked(() => chunks))()]).toString()).toBe('a,b\nc,d\n');
});

test('a packed file is unpacked only as far as it is read', async () => {
  const packed = gzipSync(Array.from({ length: 100_000 }, (_, row) => row).join('\n'), { level: 1 });
  let taken = 0;
  function* counted() {
    for (const chunk of chunksOf(packed, 1000)) {
      taken += chunk.length;
      yield chunk;
    }
  }
  const [first] = (await unpacked(counted))();
  expect(first.toString()).toMatch(/^0\n1\n2\n/);
  expect(taken).toBeLessThan(packed.length / 2);
});

test('a packed file that is cut short or fails its checksum is refused', async () => {
  const packed = gzipSync(tableOf(['saw', 'mill']));
  await expectRefusal(namesIn(packed.subarray(0, -6)), /damaged/);
  packed[packed.length - 6] ^= 1;
  await expectRefusal(namesIn(packed), /damaged/);
});

test.each(['xls', 'ods', 'xlsx'])('a workbook saved as %s', async (bookType) => {
  const sheet = utils.aoa_to_sheet([
    ['name', 'mean', 'scv', 'scrap'],
    ['Säge', 52.5, 1, 0.02],
    ['mill', 60, 0, 0],
  ]);
  sheet.D2.z = '0%';
  const { stations } = await read(
    `line.${bookType}`,
    write(utils.book_new(sheet, 'Line'), { type: 'buffer', bookType }),
  );
  expect(stations).toMatchObject([{ name: 'Säge', mean: 52.5, scv: 1, scrap: 0.02 }, { mean: 60 }]);
});

test.each([
  'name\tmean\tscv\nsaw\t\t52\t1\nlong mill\t60\t0\n',
  'name\tmean\tscv\nsaw     52    1\nlong mill\t60\t0\n',
  'name \tmean  \t scv\nsaw \t 52 \t1\nlong mill\t60   0\n',
])('tabs mixed with spaces: %j', async (text) => {
  expect((await read('line.txt', text)).stations).toEqual([
    { name: 'saw', mean: 52, scv: 1 },
    { name: 'long mill', mean: 60, scv: 0 },
  ]);
});
