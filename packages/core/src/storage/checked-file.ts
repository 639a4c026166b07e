import { CoppiceError, isCoppiceError, messageOf } from '../base/error';
import { SqlState } from '../base/sql-state';
import type { StorageFile } from './file';

/** A file whose reads and writes are whole, and whose failures are errors that name it. */
export class CheckedFile {
  /** @param onWriteFailure - Told of a failed write or sync, after which the file is in doubt. */
  constructor(
    private readonly file: StorageFile,
    readonly name: string,
    private readonly onWriteFailure?: (error: CoppiceError) => void,
  ) {}

  /** Fills `target`, and returns false if the file ends first. The rest is then zeros. */
  read(target: Uint8Array, position: number): boolean {
    try {
      for (let done = 0; done < target.length;) {
        const count = this.file.read(done > 0 ? target.subarray(done) : target, position + done);
        if (count === 0) {
          target.fill(0, done);
          return false;
        }
        done += count;
      }
      return true;
    } catch (cause) {
      throw ioError('read', this.name, cause);
    }
  }

  size(): number {
    try {
      return this.file.size();
    } catch (cause) {
      throw ioError('measure', this.name, cause);
    }
  }

  write(source: Uint8Array, position: number): void {
    this.change('write to', () => {
      for (let done = 0; done < source.length;) {
        const count = this.file.write(done > 0 ? source.subarray(done) : source, position + done);
        if (!(count > 0)) throw new Error('the disk took no bytes');
        done += count;
      }
    });
  }

  sync(): void {
    this.change('sync', () => this.file.sync());
  }

  truncate(size: number): void {
    this.change('resize', () => this.file.truncate(size));
  }

  private change(action: string, run: () => void): void {
    try {
      run();
    } catch (cause) {
      const error = ioError(action, this.name, cause);
      this.onWriteFailure?.(error);
      throw error;
    }
  }
}

const MAKE_ROOM =
  'Remove other files from that disk, but never the "-wal" file, and open the database again. Or copy it to another disk with backup(), which needs no room here.';

/** The error for a failed call to the file system. */
export function ioError(action: string, name: string, cause: unknown): CoppiceError {
  if (isCoppiceError(cause)) return cause;
  const { code, name: kind } = (cause ?? {}) as { code?: unknown; name?: unknown };
  let state: string = SqlState.ioError;
  if (code === 'ENOSPC' || code === 'EDQUOT' || kind === 'QuotaExceededError') {
    state = SqlState.diskFull;
  } else if (code === 'ENOENT') {
    state = SqlState.undefinedFile;
  }
  const hint = state === SqlState.diskFull ? MAKE_ROOM : undefined;
  const message = `could not ${action} ${name}: ${messageOf(cause)}`;
  return new CoppiceError(state, message, { hint, cause });
}

/** Whether an error comes from a failed call to the file system. */
export function isDiskFailure(error: unknown): boolean {
  const code = isCoppiceError(error) ? error.code : undefined;
  return code === SqlState.ioError || code === SqlState.diskFull;
}

/** Whether an error says that a file is not as it was written. */
export function isDamage(error: unknown): error is CoppiceError {
  return isCoppiceError(error) && error.code === SqlState.dataCorrupted;
}

/** The error for a file that is not as it was written. */
export function damaged(message: string): CoppiceError {
  return new CoppiceError(SqlState.dataCorrupted, message, {
    hint: 'Restore a backup, or save the rows that can still be read with "coppice salvage".',
  });
}
