import type { Command } from 'commander';
import { numberOrText } from '../../importer/values/numbers.js';
import { FITS } from '../../solver/types.js';
import {
  addLineFlags,
  addMethodFlags,
  addReadingFlags,
  addShiftFlags,
  JSON_FLAG,
  MAX_PHASES,
  withExamples,
} from './flags.js';
import { list, wholeNumber } from './values.js';

export function addLineCommands(program: Command): void {
  const evaluate = withExamples(
    program.command('evaluate'),
    'evaluate line.yaml',
    'evaluate line.yaml --buffers 2,3,4 --method simulation --json',
    'evaluate line.yaml --horizon 8h --demand 420',
  ).description('evaluate one line at once, with no database');
  addOneLineFlags(addShiftFlags(evaluate)).action(async (file, flags) =>
    (await import('../commands/evaluate.js')).evaluateCommand(file, flags),
  );

  const improve = withExamples(
    program.command('improve'),
    'improve line.yaml --step 20%',
    'improve line.yaml --plan 3 --levers mean,mttr',
  )
    .description('rank what to fix by the throughput that it gains, with no database')
    .option('--step <share>', 'by how much each time or chance gets better (default: 10%)')
    .option('--levers <fields>', 'only these, such as mean,mttr', list)
    .option('--plan <n>', 'also choose so many in turn, each with those before it in place', numberOrText)
    .option('--threads <n>', 'how many to use (default: every core)', wholeNumber(1, 1024));
  addOneLineFlags(improve).action(async (file, flags) =>
    (await import('../commands/improve.js')).improveCommand(file, flags),
  );

  addReadingFlags(withExamples(program.command('fit'), 'fit times.csv --column seconds'))
    .description('describe observed times, and how well each fit matches them')
    .argument('<file>', 'a table or a list of times')
    .option('--station <name>', 'whose rows to take from a log')
    .option('--silence <meaning>', 'what a few very long times are: stop keeps them, closed leaves them out')
    .option(...MAX_PHASES)
    .option(...JSON_FLAG)
    .action(async (file, flags) => (await import('../commands/fit.js')).fitCommand(file, flags));

  withExamples(program.command('init'), 'init', 'init press-shop.yaml')
    .description('write a commented study to start from')
    .argument('[file]', 'where to write it, or - for standard output', 'line.yaml')
    .option('--force', 'replace the file if it exists')
    .option('--schema', 'print the JSON Schema of study files instead')
    .action(async (file, flags) => (await import('../commands/init.js')).initCommand(file, flags));
}

function addOneLineFlags(command: Command): Command {
  command
    .option('--buffers <sizes>', "buffer sizes, in place of the study's", list)
    .option('--fit <fit>', `replace the true times with one of ${FITS.join(', ')}`);
  return addLineFlags(addMethodFlags(command)).option(...JSON_FLAG);
}
