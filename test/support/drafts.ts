import { open } from '../../src/ui/engine/open.js';
import { NOTHING_SAID } from '../../src/ui/engine/source.js';

/** Anything but text is written as JSON. */
export function sourceOf(files, said = {}) {
  return {
    files: Object.entries(files).map(([name, content]) => ({
      name,
      bytes: Buffer.from(typeof content === 'string' ? content : JSON.stringify(content)),
    })),
    said: { ...NOTHING_SAID, ...said },
  };
}

export async function openDraft(content, said) {
  const { draft, fault, questions } = await open(
    sourceOf({ [typeof content === 'string' ? 'a.csv' : 'a.json']: content }, said),
  );
  if (!draft) throw new Error(fault?.message ?? questions[0].text);
  return draft;
}
