import { fitText } from '../../report/fit-text.js';
import { assessSamples } from '../../solver/fits/assess.js';
import { readSamples } from '../../study/samples.js';
import { type OutputFlags, printResult } from '../output.js';

export async function fitCommand(
  file: string,
  flags: OutputFlags & { column?: string; maxPhases?: number },
): Promise<void> {
  const { times, timeUnit } = await readSamples(file, flags.column);
  const assessment = assessSamples(times, flags.maxPhases);
  printResult(flags, { ...assessment, timeUnit }, () => fitText(assessment, timeUnit));
}
