import { invalidArgument, requireFlags, requireKnownKeys } from '../../base/arguments';
import { CoppiceError } from '../../base/error';
import { SqlState } from '../../base/sql-state';
import { ioError } from '../checked-file';
import type { Storage, StorageFile } from '../file';
import { MemoryFile } from '../memory-storage';
import { opfsFile, type AccessHandle, type Folder, type WorkerScope } from './opfs-file';

/** What {@link opfs} takes. */
export interface OpfsOptions {
  /** Takes the files for reading only. Where the browser can, readers share them. */
  readonly readOnly?: boolean;
  /** Whether missing files and folders are made; true by default, unless `readOnly`. */
  readonly create?: boolean;
  /** How many milliseconds to wait for files that another tab or worker holds; 0 by default. */
  readonly wait?: number;
}

const RETRY_MILLISECONDS = 25;

/**
 * Takes hold of a database's files in the browser's origin private file system, for {@link open}.
 *
 * It works in a dedicated worker. The files are held until the database closes or the worker ends,
 * and until then any other tab or worker is refused with error 55006.
 *
 * @param name - A file name, or a path such as `maps/norway.db`.
 */
export async function opfs(name: string, options: OpfsOptions = {}): Promise<Storage> {
  const path = splitPath(name);
  requireKnownKeys('opfs()', options, ['readOnly', 'create', 'wait']);
  const { readOnly = false, create = !readOnly, wait = 0 } = options;
  requireFlags(options, 'readOnly', 'create');
  if (typeof wait !== 'number' || !(wait >= 0)) {
    throw invalidArgument('"wait"', 'a number from 0', wait);
  }

  const deadline = Date.now() + wait;
  for (;;) {
    try {
      return await holdFiles(path, readOnly, create && !readOnly);
    } catch (cause) {
      const error = openingError(name, cause);
      if (error.code !== SqlState.objectInUse || Date.now() >= deadline) throw error;
    }
    await new Promise((resume) => setTimeout(resume, RETRY_MILLISECONDS));
  }
}

async function holdFiles(path: string[], readOnly: boolean, create: boolean): Promise<Storage> {
  let folder = await rootFolder();
  for (const step of path.slice(0, -1)) folder = await folder.getDirectoryHandle(step, { create });

  const name = path.join('/');
  const handles: AccessHandle[] = [];
  const release = (): void => handles.splice(0).forEach((handle) => handle.close());
  const hold = async (suffix: string, create: boolean): Promise<StorageFile> => {
    const file = await folder.getFileHandle(path[path.length - 1] + suffix, { create });
    const mode = readOnly ? 'read-only' : 'readwrite';
    const handle = await file.createSyncAccessHandle({ mode }).catch((cause: unknown) => {
      // Safari's name for a file that is held. From any other call it means something else.
      throw nameOf(cause) === 'InvalidStateError' ? heldElsewhere(name) : cause;
    });
    handles.push(handle);
    return opfsFile(handle);
  };

  try {
    // The main file comes first: its handle is the lock on all three.
    const main = await hold('', create);
    const log = await hold('-wal', !readOnly).catch((cause: unknown) => {
      if (readOnly && nameOf(cause) === 'NotFoundError') return new MemoryFile();
      throw cause;
    });
    const scratch = readOnly ? new MemoryFile() : await hold('-scratch', true);
    scratch.truncate(0);

    let isClaimed = false;
    return {
      name,
      main,
      log,
      scratch,
      readOnly,
      claim() {
        if (isClaimed || handles.length === 0) throw alreadyUsed(name);
        isClaimed = true;
      },
      close(clean) {
        if (handles.length === 0) return;
        // Removing a file takes an await, and would race with the next opener. Empty them instead.
        try {
          scratch.truncate(0);
          if (clean && !readOnly) log.truncate(0);
        } catch (cause) {
          throw ioError('close', `"${name}"`, cause);
        } finally {
          release();
        }
      },
    };
  } catch (error) {
    release();
    throw error;
  }
}

function rootFolder(): Promise<Folder> {
  const { FileSystemSyncAccessHandle, navigator } = globalThis as WorkerScope;
  if (FileSystemSyncAccessHandle && navigator?.storage) return navigator.storage.getDirectory();
  throw new CoppiceError(SqlState.featureNotSupported, 'there is no synchronous OPFS here', {
    hint: "Call opfs() in a dedicated worker of a page on HTTPS or localhost, or open ':memory:'.",
  });
}

function splitPath(name: string): string[] {
  const path = typeof name === 'string' ? name.replace(/^\//, '').split('/') : [''];
  if (path.some((step) => /^\.{0,2}$|\\/.test(step))) {
    throw invalidArgument('the name of a database', 'a path such as "maps/app.db"', name);
  }
  return path;
}

function nameOf(cause: unknown): unknown {
  return (cause as { name?: unknown } | undefined)?.name;
}

function openingError(name: string, cause: unknown): CoppiceError {
  switch (nameOf(cause)) {
    case 'NoModificationAllowedError':
      return heldElsewhere(name);
    case 'NotFoundError':
      return new CoppiceError(SqlState.undefinedFile, `database "${name}" does not exist`);
    default:
      return ioError('open', `"${name}"`, cause);
  }
}

function heldElsewhere(name: string): CoppiceError {
  return new CoppiceError(SqlState.objectInUse, `"${name}" is open in another tab or worker`, {
    hint: 'Close it there first, or give opfs() the option "wait".',
  });
}

function alreadyUsed(name: string): CoppiceError {
  return new CoppiceError(SqlState.objectInUse, `this storage of "${name}" was already used`, {
    hint: 'Await opfs() anew for each open().',
  });
}
