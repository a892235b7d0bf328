import { InputError } from '../../solver/errors.js';
import { enclose } from '../../ui/enclose.js';
import { workbenchFile } from '../../ui/workbench-page.js';
import { noticeLog, printNotice } from '../output.js';
import { stopSignal, whenAborted } from '../signals.js';
import { overridesOf, readStudyFile, type StudyFlags } from '../study-file.js';
import { writeOut } from '../write-out.js';

type UiFlags = StudyFlags & { port?: number; readOnly?: boolean; export?: string };

export async function uiCommand(file: string | undefined, flags: UiFlags): Promise<void> {
  const { port, readOnly, export: target } = flags;
  if (target !== undefined && target !== '-' && !/\.html?$/i.test(target))
    throw new InputError(`--export takes the file to write, such as workbench.html, and not ${target}`);
  if (file === undefined && Object.keys(overridesOf(flags)).length > 0)
    throw new InputError('these flags are for reading a study; name one too');
  if (file !== undefined && readOnly) throw new InputError('--read-only has no workbench to open a study in');
  const enclosed = file === undefined ? undefined : enclose(await readStudyFile(file, flags, 'to keep'));
  if (target !== undefined) return writeOut(target, [workbenchFile(enclosed)]);

  const [{ withDatabase }, { startUi }] = await Promise.all([
    import('../../store/database.js'),
    import('../../ui/server.js'),
  ]);
  const signal = stopSignal();
  await withDatabase({ readOnly, log: noticeLog, signal }, async ({ prisma }) => {
    const ui = await startUi(prisma, { port, readOnly, enclosed });
    process.stdout.write(`${ui.url}\n`);
    printNotice('Open that address in a browser on this machine. Ctrl-C stops the page.');
    await whenAborted(signal);
    await ui.close();
  });
}
