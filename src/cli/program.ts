import { createRequire } from 'node:module';
import { Command } from 'commander';
import { FITS, METHODS } from '../solver/types.js';
import {
  JSON_FLAG,
  list,
  numberOrText,
  oneOrList,
  RUN_ARGUMENT,
  share,
  wholeNumber,
  withExamples,
} from './flags.js';

// Each command's code is loaded when it runs, so `evaluate` never pays for the database or the queue.

const FILE = ['<file>', 'a study in YAML or JSON'] as const;
const MAX_PHASES = [
  '--max-phases <n>',
  'the most phases that a fit may use (default: 20)',
  numberOrText,
] as const;
const threads = wholeNumber(0, 1024);

const EPILOGUE = `
Environment:
  DATABASE_URL     a Postgres server; unset, the embedded one is used
  REDIS_URL        Redis for the queue; unset, the queue is kept in Postgres
  TANDEMLINE_HOME  the embedded database's folder; unset, your data folder

Exit status: 0 done, 1 failed, 2 bad input, 3 target unreachable or gate missed.`;

export function createProgram(): Command {
  const { version } = createRequire(import.meta.url)('tandemline/package.json');
  const program = new Command('tandemline')
    .description('Finds where to put buffer space in a production line.')
    .version(version)
    .exitOverride();
  withExamples(program, 'evaluate line.yaml', 'optimize line.yaml --budget 20').addHelpText(
    'after',
    EPILOGUE,
  );
  addLineCommands(program);
  addSearchCommands(program);
  addRunCommands(program);
  addServiceCommands(program);
  return program;
}

function addLineCommands(program: Command): void {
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
    .action(async (file, flags) => (await import('./commands/evaluate.js')).evaluateCommand(file, flags));
  withExamples(program.command('fit'), 'fit times.csv --column seconds')
    .description('describe observed times, and how well each fit matches them')
    .argument('<file>', 'a table or a list of times')
    .option('--column <name>', 'the column that holds the times')
    .option(...MAX_PHASES)
    .option(...JSON_FLAG)
    .action(async (file, flags) => (await import('./commands/fit.js')).fitCommand(file, flags));
}

function addMethodFlags(command: Command): Command {
  return command
    .option('--method <method>', `${METHODS.join(', ')} (default: auto)`)
    .option('--width <n>', 'buffers in each window of the window method', numberOrText)
    .option(...MAX_PHASES)
    .option('--precision <share>', "a simulation's 95% half width (default: 0.1%)", share)
    .option('--seed <n>', 'seed of the random numbers (default: 1)', numberOrText);
}

function addSearchCommands(program: Command): void {
  const optimize = withExamples(
    program.command('optimize'),
    'optimize line.yaml --budget 20 --time-limit 8h',
    'optimize line.yaml --budget 4..30',
    'optimize line.yaml --target 0.8 --max 10',
  )
    .option(
      '--target <throughput>',
      'find the fewest places that reach this, in place of a budget',
      numberOrText,
    )
    .option('--no-enumerate', 'search even where every allocation could be tried')
    .description('search for the best allocation');
  const sweep = withExamples(
    program.command('sweep'),
    'sweep line.yaml --budget 9 --fits two-moment,coxian',
  ).description('evaluate and store every variant');
  for (const [kind, command] of [
    ['optimize', optimize],
    ['sweep', sweep],
  ] as const) {
    addWaitingFlags(addMethodFlags(addStudyFlags(command)))
      .option('--dry-run', 'print the size and an estimated duration, and run nothing')
      .action(async (file, flags) => (await import('./commands/search.js')).searchCommand(kind, file, flags));
  }
}

function addStudyFlags(command: Command): Command {
  return command
    .argument(...FILE)
    .option('--budget <budget>', 'places to allocate, or a range such as 4..30', numberOrText)
    .option('--min <sizes>', 'smallest size of every buffer, or of each', oneOrList)
    .option('--max <sizes>', 'largest size of every buffer, or of each', oneOrList)
    .option(
      '--cost <prices>',
      'price of a place in every buffer, or in each; the budget is then in that cost',
      oneOrList,
    )
    .option('--time-limit <duration>', 'end with an answer inside this time, such as 90s or 8h', numberOrText)
    .option('--buffers <sizes>', "today's buffer sizes, to compare with", list)
    .option('--fits <fits>', `any of ${FITS.join(', ')}`, list)
    .option('--name <name>', "the run's name, in place of the study's");
}

function addWaitingFlags(command: Command): Command {
  return command
    .option('--threads <n>', 'local threads (default: every core); 0 leaves the work to workers', threads)
    .option(...JSON_FLAG);
}

function addRunCommands(program: Command): void {
  const load = (): Promise<typeof import('./commands/runs.js')> => import('./commands/runs.js');
  withExamples(program.command('runs'), 'runs --limit 5')
    .description('list runs, newest first')
    .option('--limit <n>', 'how many to list', wholeNumber(1, 1e6), 50)
    .option(...JSON_FLAG)
    .action(async (flags) => (await load()).runsCommand(flags));
  withExamples(program.command('show'), 'show latest', 'show gearbox --json')
    .description("show a run's answer, or its best so far")
    .argument(...RUN_ARGUMENT)
    .option(...JSON_FLAG)
    .action(async (run, flags) => (await load()).showCommand(run, flags));
  withExamples(program.command('sql'), 'sql "SELECT * FROM best_allocations"')
    .description('query the views runs, results, best_allocations and station_results')
    .argument('<query>', 'one SQL statement')
    .option('--json', 'print an array of rows')
    .action(async (query, flags) => (await import('./commands/sql.js')).sqlCommand(query, flags));
}

function addServiceCommands(program: Command): void {
  withExamples(program.command('worker'), 'worker --threads 8')
    .description('serve the queue until stopped')
    .option('--threads <n>', 'threads (default: every core)', wholeNumber(1, 1024))
    .action(async (flags) => (await import('./commands/worker.js')).workerCommand(flags));
}
