import type { Command } from 'commander';
import { FITS } from '../../solver/types.js';
import { addMethodFlags, FILE, JSON_FLAG, MAX_PHASES, withExamples } from './flags.js';
import { list } from './values.js';

export function addLineCommands(program: Command): void {
  const evaluate = withExamples(
    program.command('evaluate'),
    'evaluate line.yaml',
    'evaluate line.yaml --buffers 2,3,4 --method simulation --json',
  )
    .description('evaluate one line at once, with no database')
    .argument(...FILE)
    .option('--buffers <sizes>', "buffer sizes, in place of the study's", list)
    .option('--fit <fit>', `replace the true times with one of ${FITS.join(', ')}`);
  addMethodFlags(evaluate)
    .option(...JSON_FLAG)
    .action(async (file, flags) => (await import('../commands/evaluate.js')).evaluateCommand(file, flags));

  withExamples(program.command('fit'), 'fit times.csv --column seconds')
    .description('describe observed times, and how well each fit matches them')
    .argument('<file>', 'a table or a list of times')
    .option('--column <name>', 'the column that holds the times')
    .option(...MAX_PHASES)
    .option(...JSON_FLAG)
    .action(async (file, flags) => (await import('../commands/fit.js')).fitCommand(file, flags));
}
