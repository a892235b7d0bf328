import type { Asked, Draft } from '../draft/draft.js';
import type { EarlierEdits, Said } from '../engine/source.js';
import { type Desk, newDesk, type Work } from './desk.js';
import { call } from './engine.js';
import { fromBase64 } from './packed.js';

// 0.2.0 kept a line in the browser as its files and a list of changes to them.

type Edits = Said & Omit<EarlierEdits, 'asked'>;

export interface EarlierDesk extends Pick<Desk, 'id' | 'tab'> {
  edits: Edits;
  asked: Asked | null;
  kept: { label: string; edits: Edits }[];
  sheets?: Record<string, { edits: Edits; asked: Asked | null }>;
}

/** Its searches are stored runs, and stay in their list. */
export async function upgradeDesk(
  old: EarlierDesk,
  uploads: ({ name: string; base64: string } | Desk['files'][number])[],
): Promise<{ desk: Desk; lost: string[] }> {
  const files = uploads.map((file) =>
    'base64' in file ? { name: file.name, bytes: fromBase64(file.base64) } : file,
  );
  const lost: string[] = [];
  async function workOf(
    { set, buffers, ...said }: Edits,
    asked: Asked | null,
    isWanted = false,
  ): Promise<Work> {
    if (!isWanted && !asked && Object.keys({ ...set, ...buffers }).length === 0) return { said, draft: null };
    const upgraded = await call('upgrade', [
      { files, said },
      { set, buffers, asked },
    ]);
    lost.push(...upgraded.lost);
    return { said, draft: upgraded.draft };
  }
  const desk = newDesk({ id: old.id, tab: old.tab, files, ...(await workOf(old.edits, old.asked)) });
  for (const { label, edits } of old.kept) {
    const draft: Draft | null = (await workOf(edits, null, true)).draft;
    if (draft) desk.kept.push({ label, draft });
  }
  for (const [sheet, { edits, asked }] of Object.entries(old.sheets ?? {}))
    desk.sheets[sheet] = await workOf(edits, asked);
  return { desk, lost };
}
