import fs from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { CoppiceError } from '../../base/error';
import { SqlState } from '../../base/sql-state';
import { ioError } from '../checked-file';
import type { FileOptions, Storage, StorageFile } from '../file';
import { randomId } from '../header';
import { SECTOR_SIZE } from '../layout';
import { memoryStorage } from '../memory-storage';
import { Follower, type SharedStorage } from '../sharing/follower';
import { FolderSharing } from './folder-sharing';
import { lock, lockWithoutEntry, type Lock } from './lock';
import { CANNOT_WRITE, codeOf, NodeFile } from './node-file';

const DEFAULT_KEPT_LOG_SIZE = 1024 ** 3;

/**
 * Locks and opens the files of the database at `name`.
 *
 * @param ifLastToClose - Is given the real path, at a moment when nobody has the file or can open it.
 */
export function openFiles(
  name: string,
  options: FileOptions,
  ifLastToClose?: (path: string) => void,
): SharedStorage {
  const { readOnly = false, shared = false, create = !readOnly, wait = 0 } = options;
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

    let held: Lock;
    try {
      held = lock(path, readOnly ? 'read' : shared ? 'share' : 'write', wait);
    } catch (error) {
      if (!readOnly || !CANNOT_WRITE.includes(codeOf(error))) throw error;
      held = lockWithoutEntry(path, wait);
    }
    closers.push(() => held.release(() => ifLastToClose?.(path)));

    const mode = readOnly ? 'read' : 'write';
    // The log holds the same data as the main file, so it is just as private.
    const permissions = stats && stats.mode & 0o666;
    const log = track(new NodeFile(`${path}-wal`, mode, permissions));
    const main = track(new NodeFile(path, mode));
    // Whoever removes a database means to start anew, but no writer leaves an empty one with commits.
    if (log.size() > SECTOR_SIZE && main.exists && main.size() === 0 && held.found.length === 0) {
      const message = `"${name}" is truncated: it is empty, but has a log`;
      throw new CoppiceError(SqlState.dataCorrupted, message, {
        hint: 'Restore a backup. To start a new database here, remove the file.',
      });
    }
    const files = { name, main, log, permissions };
    const sharing = new FolderSharing(held, files, options.keptLogSize ?? DEFAULT_KEPT_LOG_SIZE);
    closers.push(() => sharing.close());
    // Whoever recovers a crashed file has the turn until it is done, so that no write comes first.
    if (sharing.wasAbandoned) sharing.takeTurn(wait, false);
    held.enter();
    const scratchPath = `${path}-scratch-${randomId().toString(36)}`;
    const storage: SharedStorage = {
      name,
      main,
      log,
      scratch: track(new NodeFile(scratchPath, 'temporary', 0o600)),
      sharing,
      follow:
        readOnly || shared
          ? (file, scratch) => new Follower(storage, sharing, file, scratch)
          : undefined,
      createCopy(target, fill) {
        requireApart(target, path);
        createFile(target, fill, (main.currentPermissions ?? 0o666) | 0o600);
      },
      close(clean) {
        try {
          if (!readOnly && log.exists) sharing.requireLinked(true);
          if (clean && !readOnly) log.remove();
        } finally {
          closeAll();
        }
      },
    };
    return storage;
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

/** Returns a test of whether the database or its log has been written since this call. */
export function watchFiles(name: string): () => boolean {
  const stampOf = (path: string): string => {
    const stats = fs.statSync(path, { bigint: true, throwIfNoEntry: false });
    return `${stats?.ino} ${stats?.size} ${stats?.mtimeNs}`;
  };
  const stamp = (): string => {
    try {
      return ['', '-wal'].map((suffix) => stampOf(realPath(name) + suffix)).join();
    } catch (cause) {
      throw ioError('open', `"${name}"`, cause);
    }
  };
  const before = stamp();
  return () => stamp() !== before;
}

function missing(name: string): CoppiceError {
  return new CoppiceError(SqlState.undefinedFile, `database "${name}" does not exist`);
}

/** Refuses a name for a copy under which it would harm the database at `path`, or not open itself. */
function requireApart(target: string, path: string): void {
  if (fs.existsSync(target) || !fs.existsSync(dirname(target))) return;
  const real = realPath(target);
  if (real === `${path}-wal`)
    throw new CoppiceError(SqlState.duplicateFile, `"${target}" is the name of the database's log`);
  if (!fs.existsSync(`${real}-wal`)) return;
  throw new CoppiceError(SqlState.duplicateFile, `"${target}-wal" already exists`, {
    hint: 'It is the log of an earlier database of that name. Move it away, or choose another name.',
  });
}

/** Creates a file for `fill` to write, and removes it again if that fails. */
export function createFile(
  path: string,
  fill: (file: StorageFile) => void,
  permissions?: number,
): void {
  let file: NodeFile;
  try {
    file = new NodeFile(path, 'new', permissions);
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
    return resolveLinks(name);
  } catch (error) {
    if (codeOf(error) !== 'ENOENT') throw error;
  }
  const folder = resolveLinks(dirname(name));
  const path = join(folder, basename(name));
  const isLink = fs.lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink();
  return isLink ? realPath(resolve(folder, fs.readlinkSync(path))) : path;
}

/** The system's own call also settles a name's case, but fails on some drives, such as RAM disks. */
function resolveLinks(path: string): string {
  try {
    return fs.realpathSync.native(path);
  } catch {
    return fs.realpathSync(path);
  }
}
