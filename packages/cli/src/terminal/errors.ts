import { getSystemErrorMap } from 'node:util';
import { STDERR } from './output';
import { paint, printable } from './style';

/** Ends a command with status 1. With no message it is silent: the command has said enough. */
export class Failure extends Error {
  constructor(
    message = '',
    readonly hint?: string,
  ) {
    super(message);
  }
}

type Reported = NodeJS.ErrnoException & { detail?: string; hint?: string };

/** Anything that was thrown, as lines for the user. `COPPICE_DEBUG=1` adds the stack trace. */
export function describeError(thrown: unknown): string {
  const error = (thrown instanceof Error ? thrown : new Error(String(thrown))) as Reported;
  const code = error.name === 'CoppiceError' ? ` (${error.code})` : '';
  const lines = [
    `${paint('red', 'error:', STDERR)} ${printable(messageOf(error))}${code}`,
    error.detail && printable(error.detail),
    error.hint && `${paint('bold', 'hint:', STDERR)} ${printable(inFlags(error.hint))}`,
    process.env.COPPICE_DEBUG && error.stack,
  ];
  return lines.flatMap((line) => (line ? `${line}\n` : [])).join('');
}

/** The library's hints name the options of `open`, for which a command has flags. */
function inFlags(hint: string): string {
  return hint
    .replace('give open() the option "wait"', 'give a command that writes --wait MILLISECONDS')
    .replace('give open() the option "shared"', 'add --shared')
    .replace(
      'give every writer the option "shared"',
      'it must open the file as shared, and this command needs --shared',
    )
    .replace(
      /give open\(\) a longer "wait", or queue.*|or wait longer\./,
      'or give a longer --wait.',
    );
}

/** Node's "ENOENT: no such file or directory, open 'x'" becomes "x: no such file or directory". */
function messageOf({ errno, path, message }: Reported): string {
  const reason = errno === undefined ? undefined : getSystemErrorMap().get(errno)?.[1];
  return reason && path ? `${path}: ${reason}` : message;
}
