import { expect } from 'vitest';
import { InputError } from '../../src/solver/errors.js';
import { loadStudy } from '../../src/study/load.js';
import { newFile } from './files.js';

/** The study in a file with this content, and what the user was told about it. */
export async function read(name, content, flags = {}, folder = undefined) {
  const notices = [];
  const study = await loadStudy(newFile(name, content, folder), flags, (notice) => notices.push(notice));
  return { ...study, notices: notices.join('\n') };
}

export async function expectRefusal(reading, message) {
  const error = await reading.then(
    (result) => expect.fail(`read as ${JSON.stringify(result).slice(0, 600)}`),
    (thrown) => thrown,
  );
  expect(error, error.stack).toBeInstanceOf(InputError);
  expect(error.message).toMatch(message);
}

/** Lines of a table, read with a constant time wherever it gives no spread. */
export const readRows = (rows, flags = {}) =>
  read('line.csv', rows.join('\n'), { ...flags, set: { '*.cv': 0, ...flags.set } });
