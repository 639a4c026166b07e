import { closeSync, mkdtempSync, openSync, readSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { StringDecoder } from 'node:string_decoder';
import type { CopySpool } from '@coppice/sql';
import { findStrayByte } from './standard-input';

/** How many characters wait in memory before they are written to the file. */
const MOST_HELD = 1 << 22;
const READ_BYTES = 1 << 16;

/** The data of a COPY. All but a short one waits in a temporary file, which has no name. */
export class FileSpool implements CopySpool {
  private held = '';
  private file: number | undefined;
  private fault: Error | undefined;

  add(lines: string): void {
    this.fault ??= findStrayByte(lines);
    this.held += lines;
    if (this.held.length < MOST_HELD) return;
    writeFileSync((this.file ??= openNameless()), this.held);
    this.held = '';
  }

  *[Symbol.iterator](): Generator<string> {
    if (this.fault) throw this.fault;
    const buffer = Buffer.allocUnsafe(READ_BYTES);
    const decoder = new StringDecoder();
    for (let position = 0; this.file !== undefined;) {
      const length = readSync(this.file, buffer, 0, READ_BYTES, position);
      if (length === 0) break;
      position += length;
      yield decoder.write(buffer.subarray(0, length));
    }
    yield this.held;
  }

  close(): void {
    if (this.file !== undefined) closeSync(this.file);
    this.file = undefined;
  }
}

/** The system frees such a file when it is closed, however the process ends. */
function openNameless(): number {
  const folder = mkdtempSync(join(tmpdir(), 'coppice-copy-'));
  try {
    return openSync(join(folder, 'data'), 'w+');
  } finally {
    rmSync(folder, { recursive: true });
  }
}
