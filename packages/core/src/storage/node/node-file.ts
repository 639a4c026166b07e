import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, join } from 'node:path';
import type { StorageFile } from '../file';

/** A file on disk. If it is missing it reads as empty, and is created by the first write. */
export class NodeFile implements StorageFile {
  private descriptor: number | undefined;
  /** Whether its directory entry may not be on the disk yet. */
  private isEntryUnsynced = true;

  /**
   * @param mode - `new` refuses an existing file. A `temporary` one is nameless once it is made.
   * A `followed` one is read, and closed in the background.
   * @param permissions - Those of a file that it creates.
   */
  constructor(
    readonly path: string,
    private readonly mode: 'read' | 'followed' | 'write' | 'new' | 'temporary',
    private readonly permissions = 0o666,
  ) {
    if (mode === 'new') this.opened();
    else if (mode !== 'temporary') this.reopen();
  }

  /** Whether it was there when it was opened, or has been written since. */
  get exists(): boolean {
    return this.descriptor !== undefined;
  }

  get isDeleted(): boolean {
    return this.descriptor !== undefined && fs.fstatSync(this.descriptor).nlink === 0;
  }

  get currentPermissions(): number | undefined {
    return this.descriptor === undefined ? undefined : fs.fstatSync(this.descriptor).mode & 0o666;
  }

  /** Opens whatever its path names now. */
  reopen(): void {
    const { path, mode } = this;
    this.close();
    this.isEntryUnsynced = true;
    if (!fs.existsSync(path)) return;
    ignoring(['ENOENT'], () => (this.descriptor = openExisting(path, mode === 'write')));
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
    if (descriptor === undefined) return;
    if (this.mode === 'followed' && process.platform !== 'win32') fs.close(descriptor, () => {});
    else fs.closeSync(descriptor);
  }

  private opened(): number {
    if (this.descriptor !== undefined) return this.descriptor;
    if (this.mode === 'read' || this.mode === 'followed')
      throw new Error('it is open for reading only');
    const { path, mode, permissions } = this;
    this.descriptor =
      mode === 'temporary'
        ? openNameless(path, permissions)
        : fs.openSync(path, 'wx+', permissions);
    return this.descriptor;
  }
}

/**
 * Noting the time of a read costs more than the read, if the file has just been written. Linux lets
 * the owner do without.
 */
export function openExisting(path: string, isWritable: boolean): number {
  const { O_RDWR, O_RDONLY, O_NOATIME = 0 } = fs.constants;
  const flags = isWritable ? O_RDWR : O_RDONLY;
  try {
    return fs.openSync(path, flags | O_NOATIME);
  } catch (error) {
    if (codeOf(error) !== 'EPERM') throw error;
    return fs.openSync(path, flags);
  }
}

/** A reader may not be able to write beside the database, and then uses the system's folder. */
function openNameless(path: string, permissions: number): number {
  const open = (where: string): number => {
    const descriptor = fs.openSync(where, 'wx+', permissions);
    fs.unlinkSync(where);
    return descriptor;
  };
  try {
    return open(path);
  } catch (error) {
    if (!CANNOT_WRITE.includes(codeOf(error))) throw error;
    return open(join(tmpdir(), basename(path)));
  }
}

function syncDirectory(path: string): void {
  // Windows cannot open a directory, and commits its entries by itself.
  if (process.platform === 'win32') return;
  // A folder that may not be read cannot be opened, and some network file systems have no such call.
  ignoring(['EACCES', 'EINVAL', 'ENOTSUP'], () => {
    const descriptor = fs.openSync(path, 'r');
    try {
      fs.fsyncSync(descriptor);
    } finally {
      fs.closeSync(descriptor);
    }
  });
}

/** The ways in which a folder refuses a new file. */
export const CANNOT_WRITE: readonly string[] = ['EACCES', 'EPERM', 'EROFS', 'ENOSPC', 'EDQUOT'];

/** Runs `action`, and returns false if it failed in one of these ways. */
export function ignoring(codes: readonly string[], action: () => unknown): boolean {
  try {
    action();
    return true;
  } catch (error) {
    if (codes.includes(codeOf(error))) return false;
    throw error;
  }
}

/** The system's name for an error, such as `ENOENT`. */
export function codeOf(error: unknown): string {
  return (error as NodeJS.ErrnoException).code ?? '';
}
