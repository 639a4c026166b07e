import type { Command } from 'commander';

/** Ends a command's `--help` with command lines to try. Every command has at least one. */
export function withExamples(command: Command, ...examples: [string, ...string[]]): Command {
  const heading = examples.length > 1 ? 'Examples' : 'Example';
  const lines = examples.map((example) => `  $ ${example}`);
  return command.addHelpText('after', `\n${heading}:\n${lines.join('\n')}`);
}
