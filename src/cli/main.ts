import { CommanderError } from 'commander';
import { describeError } from '../service/log.js';
import { InputError, UnreachableTargetError } from '../solver/errors.js';
import { OpenQuestions } from '../study/questions.js';
import { commandLine } from './command-line.js';
import { EXIT } from './exit.js';
import { printNotice } from './output.js';
import { createProgram } from './program/index.js';

// A reader that has seen enough, such as `head`, closes the pipe. That is no failure.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code === 'EPIPE') return;
  printNotice(`tandemline: cannot write the output: ${error.message}`);
  process.exitCode = EXIT.failed;
});
process.stderr.on('error', () => {});

function reportFailure(error: unknown): void {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? EXIT.done : EXIT.badInput;
    return;
  }
  printNotice(`tandemline: ${error instanceof InputError ? error.message : describeError(error)}`);
  if (error instanceof OpenQuestions && error.flags.length > 0)
    printNotice(
      `Fill in the words in capitals, and run:\n${commandLine([...process.argv.slice(2), ...error.flags])}`,
    );
  if (process.env.TANDEMLINE_DEBUG) printNotice(String((error as Error).stack));
  process.exitCode =
    error instanceof InputError
      ? EXIT.badInput
      : error instanceof UnreachableTargetError
        ? EXIT.missed
        : EXIT.failed;
}

/** A client that is still calling a lost server would keep the process alive, so it ends once its output is out. */
function exit(): void {
  process.stdout.write('', () => process.stderr.write('', () => process.exit()));
}

createProgram().parseAsync().catch(reportFailure).finally(exit);
