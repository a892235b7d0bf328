import { DISK } from '../importer/grid/disk.js';
import { loadStudyFrom } from './load-from.js';

export { type Overrides, pickOverrides } from './load-from.js';

/** Reads a study, and the files that it names, from the disk. */
export const loadStudy = loadStudyFrom.bind(null, DISK);
