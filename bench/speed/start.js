import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { median, showSeconds } from '../measure.js';
import { MAIN } from '../process.js';

const REPEATS = 31;
const EXAMPLES = ['gearbox.yaml', 'starter.yaml'];

function secondsOf(args) {
  const started = performance.now();
  // Extra certificates are loaded by every Node process, and would flatter the ratio.
  execFileSync(process.execPath, args, { env: { ...process.env, NODE_EXTRA_CA_CERTS: undefined } });
  return (performance.now() - started) / 1000;
}

export function* start() {
  for (const example of EXAMPLES) {
    const commands = [
      [MAIN, 'evaluate', fileURLToPath(new URL(`../../examples/${example}`, import.meta.url))],
      ['-e', ''],
    ];
    const pairs = Array.from({ length: REPEATS }, () => commands.map(secondsOf));
    const [ours, empty] = [0, 1].map((side) => median(pairs.map((pair) => pair[side])));
    yield {
      measure: `\`evaluate\` of ${example}, whole process`,
      against: 'an empty Node process',
      bar: 5,
      goal: 2.5,
      ratio: ours / empty,
      detail: `${showSeconds(ours)}, ${showSeconds(empty)}`,
    };
  }
}
