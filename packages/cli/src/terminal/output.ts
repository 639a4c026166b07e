import { writeSync } from 'node:fs';
import { isatty } from 'node:tty';
import { oneLine, paint } from './style';

export const STDOUT = 1;
export const STDERR = 2;

type Stream = typeof STDOUT | typeof STDERR;

/**
 * Writes to standard output. It waits for a slow reader, so that memory stays flat, and throws
 * if the reader has gone, so that the command unwinds and ends quietly.
 */
export function writeResult(text: string | Uint8Array): void {
  write(STDOUT, text);
}

/** Writes to standard error. A command goes on even if nobody reads its messages. */
export function writeMessage(text: string): void {
  try {
    write(STDERR, text);
  } catch (error) {
    if (!isClosedPipe(error)) throw error;
  }
}

/** Prints a line of results. */
export function print(line: string): void {
  writeResult(`${line}\n`);
}

/** Prints a line that is not a result: a summary, a warning. */
export function note(line: string): void {
  writeMessage(`${line}\n`);
}

/** Prints something that the user should know, though the command goes on. */
export function warn(line: string): void {
  note(`${paint('yellow', 'warning:', STDERR)} ${oneLine(line)}`);
}

export function isClosedPipe(error: unknown): boolean {
  const code = (error as NodeJS.ErrnoException | undefined)?.code;
  return code === 'EPIPE' || code === 'EOF' || code === 'ECONNRESET';
}

function write(stream: Stream, text: string | Uint8Array): void {
  // Only Node's own stream writes Unicode properly to a Windows console.
  if (isatty(stream)) {
    (stream === STDOUT ? process.stdout : process.stderr).write(text);
    return;
  }
  const bytes = typeof text === 'string' ? Buffer.from(text) : text;
  for (let done = 0; done < bytes.length;) {
    try {
      done += writeSync(stream, bytes, done);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
    }
  }
}
