import fs from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { CoppiceError } from '../../base/error';
import { SqlState } from '../../base/sql-state';
import { ioError } from '../checked-file';
import type { FileOptions, Storage, StorageFile } from '../file';
import { randomId } from '../header';
import { SECTOR_SIZE } from '../layout';
import { memoryStorage } from '../memory-storage';
import { awaitWriter, lock } from './lock';
import { codeOf, NodeFile } from './node-file';

/** Locks and opens the files of the database at `name`. */
export function openFiles(name: string, options: FileOptions): Storage {
  const { readOnly = false, create = !readOnly, wait = 0 } = options;
  const closers: (() => void)[] = [];
  const closeAll = (): void => {
    const close = closers.pop();
    try {
      close?.();
    } finally {
      if (close) closeAll();
    }
  };
  const track = (file: NodeFile): NodeFile => {
    closers.push(() => file.close());
    return file;
  };

  try {
    const path = realPath(name);
    const stats = fs.statSync(path, { throwIfNoEntry: false });
    if (!stats && (readOnly || !create)) throw missing(name);
    if (stats && !stats.isFile()) {
      throw new CoppiceError(SqlState.wrongObjectType, `"${name}" is not a file`);
    }

    let verifyUnchanged: (() => void) | undefined;
    try {
      closers.push(lock(path, readOnly ? 'reader' : 'writer', wait));
    } catch (error) {
      if (!readOnly || !['EACCES', 'EPERM', 'EROFS', 'ENOSPC'].includes(codeOf(error))) throw error;
      awaitWriter(path, wait);
      verifyUnchanged = watch(path);
      awaitWriter(path, 0);
    }

    const mode = readOnly ? 'read' : 'write';
    // The log holds the same data as the main file, so it is just as private.
    const permissions = stats && stats.mode & 0o666;
    const log = track(new NodeFile(`${path}-wal`, mode, permissions));
    const main = track(new NodeFile(path, mode));
    // Whoever removes a database means to start anew, but no writer leaves an empty one with commits.
    if (log.size() > SECTOR_SIZE && main.size() === 0 && fs.existsSync(path)) {
      const message = `"${name}" is truncated: it is empty, but has a log`;
      throw new CoppiceError(SqlState.dataCorrupted, message, {
        hint: 'Restore a backup. To start a new database here, remove the file.',
      });
    }
    return {
      name,
      main,
      log,
      scratch: track(
        new NodeFile(`${path}-scratch-${randomId().toString(36)}`, 'temporary', 0o600),
      ),
      verifyUnchanged,
      close(clean) {
        try {
          if (clean && !readOnly) log.remove();
        } finally {
          closeAll();
        }
      },
    };
  } catch (cause) {
    closeAll();
    throw ioError('open', `"${name}"`, cause);
  }
}

/** Opens the files for reading, without the lock. A writer may change them meanwhile. */
export function peekFiles(name: string): Storage {
  try {
    const path = realPath(name);
    if (!fs.existsSync(path)) throw missing(name);
    const [main, log] = [path, `${path}-wal`].map((file) => new NodeFile(file, 'read'));
    const close = (): void => [main, log].forEach((file) => file.close());
    return { name, main, log, scratch: memoryStorage().scratch, close };
  } catch (cause) {
    throw ioError('open', `"${name}"`, cause);
  }
}

function missing(name: string): CoppiceError {
  return new CoppiceError(SqlState.undefinedFile, `database "${name}" does not exist`);
}

/** Creates a file for `fill` to write, and removes it again if that fails. */
export function createFile(path: string, fill: (file: StorageFile) => void): void {
  let file: NodeFile;
  try {
    file = new NodeFile(path, 'new');
  } catch (cause) {
    if (codeOf(cause) !== 'EEXIST') throw ioError('create', `"${path}"`, cause);
    throw new CoppiceError(SqlState.duplicateFile, `"${path}" already exists`);
  }
  try {
    fill(file);
  } catch (error) {
    fs.rmSync(path, { force: true });
    throw error;
  } finally {
    file.close();
  }
}

/** The one spelling of a path, also for a file that a link names but that is not there yet. */
function realPath(name: string): string {
  try {
    return fs.realpathSync.native(name);
  } catch (error) {
    if (codeOf(error) !== 'ENOENT') throw error;
  }
  const folder = fs.realpathSync.native(dirname(name));
  const path = join(folder, basename(name));
  const isLink = fs.lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink();
  return isLink ? realPath(resolve(folder, fs.readlinkSync(path))) : path;
}

/** A check that a file is still as it is now. A writer changes the header before any page. */
function watch(path: string): () => void {
  const state = (): string => {
    const { ino, size, mtimeNs } = fs.statSync(path, { bigint: true });
    const file = new NodeFile(path, 'read');
    const header = new Uint8Array(64);
    try {
      file.read(header, 0);
    } finally {
      file.close();
    }
    return `${ino} ${size} ${mtimeNs} ${header.join()}`;
  };
  const first = state();
  return () => {
    if (fs.existsSync(path) && state() === first) return;
    throw new CoppiceError(SqlState.objectInUse, `"${path}" changed while it was being read`, {
      hint: 'A reader in a read-only folder cannot keep writers out. Open it again.',
    });
  };
}
