import { render } from 'preact-render-to-string';
import { preflight } from '../../service/preflight.js';
import { ConvergenceError, InputError, UnreachableTargetError } from '../../solver/errors.js';
import { checkLine } from '../../solver/model/line.js';
import { comparison, films, type Layout } from './compare.js';
import { improvements, refinedFigures } from './figures.js';
import { loadLayout, loadQuestion, messageOf } from './load.js';
import type { Side } from './protocol.js';
import { readDraft } from './read.js';
import { parseRequest } from './requests.js';
import { studyFile } from './study-file.js';

// All of the workbench that takes time runs here, so that the server always answers.

export interface Task {
  call: 'read' | 'refine' | 'improve' | 'study' | 'compare' | 'film' | 'start';
  body: Uint8Array;
  /** For each side of a comparison that is a run's, its layout. */
  stored?: (Layout | null)[];
}

const WORK: Record<Task['call'], (task: Task) => Promise<object>> = {
  read: ({ body }) => readDraft(parseRequest('read', body)),
  async refine({ body }) {
    return { html: render(refinedFigures(await loadLayout(parseRequest('refine', body)))) };
  },
  async improve({ body }) {
    const request = parseRequest('improve', body);
    return { html: render(improvements(await loadLayout(request), request.step)) };
  },
  async study({ body }) {
    return studyFile(await loadQuestion(parseRequest('study', body)), 'optimize');
  },
  async compare({ body, stored }) {
    return { html: render(comparison(await layoutsOf(parseRequest('compare', body).sides, stored))) };
  },
  async film({ body, stored }) {
    const { sides, seed } = parseRequest('film', body);
    return { films: films(await layoutsOf(sides, stored), seed) };
  },
  async start({ body }) {
    const study = await loadQuestion(parseRequest('start', body));
    return { study, warnings: preflight('optimize', study).warnings };
  },
};

/** Returns JSON. */
export default async function work(task: Task): Promise<string> {
  try {
    return JSON.stringify(await WORK[task.call](task));
  } catch (error) {
    if (![InputError, UnreachableTargetError, ConvergenceError].some((kind) => error instanceof kind))
      throw error;
    return JSON.stringify({ error: messageOf(error as Error) });
  }
}

function layoutsOf(sides: Side[], stored: (Layout | null)[] = []): Promise<Layout[]> {
  return Promise.all(
    sides.map(async (side, i) => {
      if (!('draft' in side)) return stored[i] as Layout;
      const study = await loadLayout(side.draft);
      return { label: side.label, line: checkLine(study), buffers: study.buffers, timeUnit: study.timeUnit };
    }),
  );
}
