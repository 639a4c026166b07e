import fs from 'node:fs';
import { dirname } from 'node:path';
import type { StorageFile } from '../file';

/** A file on disk. If it is missing it reads as empty, and is created by the first write. */
export class NodeFile implements StorageFile {
  private descriptor: number | undefined;
  /** Whether its directory entry may not be on the disk yet. */
  private isEntryUnsynced = true;

  /**
   * @param mode - `new` refuses an existing file. A `temporary` one is nameless once it is made.
   * @param permissions - Those of a file that it creates.
   */
  constructor(
    readonly path: string,
    private readonly mode: 'read' | 'write' | 'new' | 'temporary',
    private readonly permissions = 0o666,
  ) {
    if (mode === 'new') this.opened();
    else if (mode !== 'temporary' && fs.existsSync(path)) {
      this.descriptor = fs.openSync(path, mode === 'read' ? 'r' : 'r+');
    }
  }

  read(target: Uint8Array, position: number): number {
    if (this.descriptor === undefined) return 0;
    return fs.readSync(this.descriptor, target, 0, target.length, position);
  }

  write(source: Uint8Array, position: number): number {
    return fs.writeSync(this.opened(), source, 0, source.length, position);
  }

  sync(): void {
    fs.fdatasyncSync(this.opened());
    if (this.isEntryUnsynced) syncDirectory(dirname(this.path));
    this.isEntryUnsynced = false;
  }

  size(): number {
    return this.descriptor === undefined ? 0 : fs.fstatSync(this.descriptor).size;
  }

  truncate(size: number): void {
    fs.ftruncateSync(this.opened(), size);
  }

  /** Closes and removes it, unless its path has come to name another file. */
  remove(): void {
    const own =
      this.descriptor === undefined ? undefined : fs.fstatSync(this.descriptor, { bigint: true });
    const named = own && fs.statSync(this.path, { bigint: true, throwIfNoEntry: false });
    this.close();
    if (own && named?.ino === own.ino) fs.rmSync(this.path, { force: true });
  }

  close(): void {
    const { descriptor } = this;
    this.descriptor = undefined;
    if (descriptor !== undefined) fs.closeSync(descriptor);
  }

  private opened(): number {
    if (this.descriptor !== undefined) return this.descriptor;
    if (this.mode === 'read') throw new Error('it is open for reading only');
    this.descriptor = fs.openSync(this.path, 'wx+', this.permissions);
    if (this.mode === 'temporary') fs.unlinkSync(this.path);
    return this.descriptor;
  }
}

function syncDirectory(path: string): void {
  // Windows cannot open a directory, and commits its entries by itself.
  if (process.platform === 'win32') return;
  const descriptor = fs.openSync(path, 'r');
  try {
    fs.fsyncSync(descriptor);
  } catch (error) {
    // Some network file systems have no such call.
    if (!['EINVAL', 'ENOTSUP'].includes(codeOf(error))) throw error;
  } finally {
    fs.closeSync(descriptor);
  }
}

/** The system's name for an error, such as `ENOENT`. */
export function codeOf(error: unknown): string {
  return (error as NodeJS.ErrnoException).code ?? '';
}
