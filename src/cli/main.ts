import { CommanderError } from 'commander';
import { codeOf, explained } from '../io/system/system-error.js';
import { Refusal } from '../model/refusal.js';
import { worded } from '../model/remedy.js';
import { shieldNegations, withDeepHelp } from './common/arguments.js';
import { reportCrash } from './common/crash-report.js';
import { DONE, output, REFUSED, tell } from './common/output.js';
import { typedArguments } from './common/typed-arguments.js';
import { COMMAND_WORDING } from './common/wording.js';
import { buildProgram } from './program.js';

function report(error: unknown): void {
  const cause = explained(error, 'finish');
  tell(`musiclib-tui: ${cause instanceof Refusal ? worded(cause, COMMAND_WORDING) : reportCrash(cause)}`);
  process.exitCode = REFUSED;
}

process.stdout.on('error', (error) => {
  // A reader such as `head` has all that it wants.
  if (codeOf(error) !== 'EPIPE') report(explained(error, 'write the output'));
  else if (output.outlastsReader) return;
  process.exit();
});
process.on('uncaughtException', (error) => {
  report(error);
  process.exit();
});
process.stderr.on('error', () => undefined);
// Past a limit on file size, the write should fail with a message instead of ending the process.
process.on('SIGXFSZ', () => undefined);

const program = buildProgram();
const options = [program, ...program.commands].flatMap((command) => command.options);
const takesValue = (word: string): boolean =>
  options.some((option) => option.required && [option.long, option.short].includes(word));
typedArguments()
  .then((words) => program.parseAsync(shieldNegations(withDeepHelp(words), takesValue), { from: 'user' }))
  .catch((error: unknown) => {
    if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? DONE : REFUSED;
    else report(error);
  });
