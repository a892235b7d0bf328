import { setTimeout as sleep } from 'node:timers/promises';

const PATIENCE_MILLISECONDS = 10_000;
const HELD = ['EPERM', 'EBUSY', 'EACCES'];

/** Windows will not rename or remove what a virus scanner, or a server on its way out, still has open. */
export async function onceReleased(change: () => void): Promise<void> {
  for (const giveUpAt = Date.now() + PATIENCE_MILLISECONDS; ; await sleep(50)) {
    try {
      return change();
    } catch (error) {
      const isHeld =
        process.platform === 'win32' && HELD.includes((error as NodeJS.ErrnoException).code ?? '');
      if (!isHeld || Date.now() > giveUpAt) throw error;
    }
  }
}
