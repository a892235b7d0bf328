import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { markdownTable, median, showSeconds } from '../measure.js';
import { MAIN } from '../process.js';
import { showRatio } from './ratios.js';

const REPEATS = 31;
const EXAMPLES = ['gearbox.yaml', 'starter.yaml'];

function secondsOf(args) {
  const started = performance.now();
  // Extra certificates are loaded by every Node process, and would flatter the ratio.
  execFileSync(process.execPath, args, { env: { ...process.env, NODE_EXTRA_CA_CERTS: undefined } });
  return (performance.now() - started) / 1000;
}

export function startTable() {
  const rows = EXAMPLES.map((example) => {
    const commands = [
      [MAIN, 'evaluate', fileURLToPath(new URL(`../../examples/${example}`, import.meta.url))],
      ['-e', ''],
    ];
    const pairs = Array.from({ length: REPEATS }, () => commands.map(secondsOf));
    const [ours, empty] = [0, 1].map((side) => median(pairs.map((pair) => pair[side])));
    return [`\`evaluate\` of ${example}`, showSeconds(ours), showSeconds(empty), showRatio(ours / empty)];
  });
  return markdownTable(['Command', 'Whole process', 'An empty Node process', 'Times as long'], rows);
}
