import { readFile } from 'node:fs/promises';
import { parse as parsePath } from 'node:path';
import { parse } from 'yaml';
import { checkBuffers, checkStations } from '../solver/check-line.js';
import { within } from '../solver/checks.js';
import { InputError } from '../solver/errors.js';
import { toVariations } from './scenarios.js';
import { type SearchInput, type StudyInput, searchSchema, studySchema } from './schema.js';
import { toSearchSettings } from './search-settings.js';
import type { Study } from './types.js';
import { validate } from './validate.js';

/** Each of these replaces what the study says. */
export type Overrides = SearchInput & { name?: string; buffers?: number[] };

/** Reads a study from a file, or checks one given as an object. */
export async function loadStudy(source: string | StudyInput, overrides: Overrides = {}): Promise<Study> {
  const { name, buffers, ...given } = overrides;
  const flags = validate(searchSchema, JSON.parse(JSON.stringify(given)));
  const document = typeof source === 'string' ? await readDocument(source) : source;
  return within(typeof source === 'string' ? source : 'study', () => {
    const input = validate(studySchema, document);
    const stations = checkStations(input.stations.map((s) => ({ ...s, name: s.name?.toString() })));
    const today = buffers ?? input.buffers ?? (stations.length === 1 ? [] : undefined);
    return {
      name: String(name ?? input.name ?? (typeof source === 'string' ? parsePath(source).name : 'study')),
      timeUnit: null,
      stations,
      buffers: today ? checkBuffers(today, stations.length) : null,
      search: toSearchSettings(input.search ?? {}, flags, stations.length - 1),
      vary: toVariations(input.vary ?? {}, stations),
    };
  });
}

async function readDocument(file: string): Promise<unknown> {
  try {
    return parse(await readFile(file, 'utf8'));
  } catch (error) {
    throw new InputError(`${file}: ${(error as Error).message}`);
  }
}

/** The overrides among a wider set of options. */
export function pickOverrides(options: object): Overrides {
  const known = ['name', 'buffers', ...Object.keys(searchSchema.shape)];
  return Object.fromEntries(
    Object.entries(options).filter(([key, value]) => known.includes(key) && value !== undefined),
  );
}
