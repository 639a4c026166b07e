import { Command, CommanderError } from 'commander';
import manifest from '../package.json';
import { COMMANDS } from './command-list';
import { withExamples } from './examples';
import { describeError, Failure } from './terminal/errors';
import { isClosedPipe, writeMessage, writeResult } from './terminal/output';

/** Runs the `coppice` command with these arguments, and returns its exit status. */
export async function main(argv: readonly string[]): Promise<number> {
  try {
    const program = await programFor(argv);
    await program.parseAsync(argv, { from: 'user' });
    return 0;
  } catch (error) {
    if (isClosedPipe(error)) return 0;
    if (error instanceof CommanderError) return error.exitCode;
    if (!(error instanceof Failure) || error.message) writeMessage(describeError(error));
    return 1;
  }
}

/** Lists every command, but loads only the one that is asked for, so that start-up stays quick. */
async function programFor(argv: readonly string[]): Promise<Command> {
  const program = new Command('coppice')
    .description(manifest.description)
    .version(manifest.version)
    .enablePositionalOptions()
    .configureOutput({ writeOut: writeResult, writeErr: writeMessage })
    .showHelpAfterError('Add --help to see the options and an example.')
    .exitOverride();
  withExamples(
    program,
    'coppice import places.db places.csv',
    'coppice near places.db places 10.75,59.91',
    'coppice help import',
  );

  const wanted = argv[0] === 'help' ? argv[1] : argv[0];
  for (const { name, summary, load } of COMMANDS) {
    const command = program.command(name).description(summary);
    if (name === wanted) (await load()).define(command);
  }
  return program;
}
