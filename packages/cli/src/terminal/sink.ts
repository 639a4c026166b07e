import * as fs from 'node:fs';
import { dirname, resolve } from 'node:path';
import { isatty } from 'node:tty';
import { Failure } from './errors';
import { interruptible, unfinishedPaths } from './interrupt';
import { STDOUT, writeResult } from './output';
import { printable } from './style';

const BUFFERED = 1 << 16;

/** Buffered text for standard output, or for a file that appears whole or not at all. */
export class Sink {
  private text = '';
  private file: number | undefined;
  private readonly path: string | undefined;
  private readonly unfinished: string | undefined;

  /** On a terminal, control characters are spelled out unless `isRaw`. */
  constructor(
    path?: string,
    private readonly isRaw = false,
  ) {
    if (path === undefined || path === '-') return;
    const status = fs.statSync(path, { throwIfNoEntry: false });
    if (!status) fs.accessSync(dirname(path));
    // Devices and pipes cannot be replaced, and a link is followed.
    this.path = status?.isFile() ? fs.realpathSync(path) : path;
    this.unfinished = !status || status.isFile() ? `${this.path}.${process.pid}.tmp` : undefined;
    this.file = fs.openSync(this.unfinished ?? path, 'w', status?.mode);
    if (this.unfinished) unfinishedPaths.add(this.unfinished);
  }

  /** Runs `work` with a sink, and keeps the file only if it returns. */
  static using<Result>(
    path: string | undefined,
    isRaw: boolean,
    work: (sink: Sink) => Result,
  ): Result {
    const sink = new Sink(path, isRaw);
    try {
      const result = sink.unfinished ? interruptible(() => work(sink)) : work(sink);
      sink.finish();
      return result;
    } finally {
      sink.abandon();
    }
  }

  write(text: string): void {
    if ((this.text += text).length >= BUFFERED) this.flush();
  }

  flush(): void {
    const { text } = this;
    this.text = '';
    if (this.file !== undefined) fs.writeFileSync(this.file, text);
    else if (text !== '') writeResult(!this.isRaw && isatty(STDOUT) ? printable(text) : text);
  }

  finish(): void {
    this.flush();
    if (this.file === undefined) return;
    if (this.unfinished) fs.fsyncSync(this.file);
    this.close();
    if (this.unfinished) fs.renameSync(this.unfinished, this.path as string);
  }

  /** Removes an unfinished file. After `finish` it does nothing. */
  abandon(): void {
    this.close();
    if (!this.unfinished) return;
    fs.rmSync(this.unfinished, { force: true });
    unfinishedPaths.delete(this.unfinished);
  }

  private close(): void {
    if (this.file !== undefined) fs.closeSync(this.file);
    this.file = undefined;
  }
}

/** Refuses to write over a file that the command is reading. */
export function requireOtherFile(
  option: string,
  path: string | undefined,
  ...inputs: string[]
): void {
  const identityOf = (name: string): string => {
    const status = fs.statSync(name, { throwIfNoEntry: false, bigint: true });
    return status?.isFile() ? `${status.dev}:${status.ino}` : resolve(name);
  };
  if (path === undefined || path === '-') return;
  const same = inputs.find((input) => identityOf(input) === identityOf(path));
  if (same) throw new Failure(`${option} would overwrite ${same}`, 'Choose another name.');
}
