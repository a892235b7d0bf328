import { withDatabase } from '../../store/database.js';
import { startUi } from '../../ui/server.js';
import { printNotice } from '../output.js';
import { stopSignal, whenAborted } from '../signals.js';

export async function uiCommand({ port }: { port?: number }): Promise<void> {
  const signal = stopSignal();
  await withDatabase({ readOnly: true }, async ({ prisma }) => {
    const ui = await startUi(prisma, port);
    process.stdout.write(`${ui.url}\n`);
    printNotice('Open that address in a browser on this machine. Ctrl-C stops the page.');
    await whenAborted(signal);
    await ui.close();
  });
}
