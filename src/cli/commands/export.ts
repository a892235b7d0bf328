import { csvChunks, jsonChunks } from '../../report/export.js';
import { withDatabase } from '../../store/database.js';
import { findRun } from '../../store/runs.js';
import { type ExportedView, streamView } from '../../store/stream-view.js';
import type { OutputFlags } from '../output.js';
import { writeOut } from '../write-out.js';

interface ExportFlags extends OutputFlags {
  format?: 'csv' | 'json';
  view: ExportedView;
  out?: string;
}

export async function exportCommand(
  reference: string,
  { format, json, view, out }: ExportFlags,
): Promise<void> {
  const asJson = format ? format === 'json' : json || out?.endsWith('.json');
  await withDatabase({}, async ({ prisma, pool }) => {
    const pages = streamView(pool, view, (await findRun(prisma, reference)).id);
    await writeOut(out, asJson ? jsonChunks(pages) : csvChunks(pages));
  });
}
