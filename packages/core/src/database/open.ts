import type { Database, OpenOptions } from '../contracts/api/database';
import { invalidArgument, requireAmounts, requireFlags, requireKnownKeys } from '../base/arguments';
import { CoppiceError } from '../base/error';
import { SqlState } from '../base/sql-state';
import { Store } from '../engine/store';
import { changeSettings, initialSettings } from '../engine/settings';
import { DatabaseHandle, type FileCreator } from './database-handle';
import { loadPlugins } from '../contracts/plugin/load-plugins';
import type { PluginRegistry } from '../contracts/plugin/plugin-registry';
import { builtins } from '../library/scalars/builtins';
import type { Storage } from '../storage/file';
import { memoryStorage } from '../storage/memory-storage';
import { tableOptions } from '../tables/table-options';

/** Where a database is: a path, `:memory:`, the bytes of a file to copy into memory, or its own files. */
export type Location = string | Uint8Array | ArrayBuffer | Storage;

/** How a platform reaches files by path. */
export interface FileSystem {
  openFiles(path: string, options: OpenOptions): Storage;
  createFile: FileCreator;
}

/** Where there are no paths. */
export const noFiles: FileSystem = { openFiles: refusePath, createFile: refusePath };

const DEFAULT_CACHE_SIZE = 256 * 1024 * 1024;
/** How long a writer that shares its file waits, unless it is told. */
const DEFAULT_SHARED_WAIT = 5000;

/**
 * Opens a database, creating it if there is none, and recovering it after a crash.
 *
 * Readers may have a file open beside its writer. A second writer is refused with error 55006,
 * unless both are `shared`.
 */
export function open(location: Location, options: OpenOptions = {}): Database {
  return openOn(noFiles, location, options);
}

export function openOn(files: FileSystem, location: Location, options: OpenOptions): Database {
  requireOptions(options);
  const { sync = true, cacheSize = DEFAULT_CACHE_SIZE, timeZone, shared } = options;
  const { wait = shared ? DEFAULT_SHARED_WAIT : 0 } = options;
  const plugins = pluginsOf(options);
  const settings = initialSettings(plugins.plugins);
  if (timeZone !== undefined) changeSettings(settings, { timeZone }, plugins.plugins);

  const inMemory = location === ':memory:' || isBytes(location);
  if (shared && !inMemory && typeof location !== 'string') {
    throw new CoppiceError(
      SqlState.featureNotSupported,
      'only a file at a path can be opened with "shared"',
      {
        hint: 'Sessions from connect() share any database.',
      },
    );
  }
  const storage = storageAt(files, location, { ...options, wait });
  storage.claim?.();
  const readOnly = options.readOnly === true || storage.readOnly === true;
  try {
    if (
      (readOnly || options.create === false || isBytes(location)) &&
      location !== ':memory:' &&
      storage.main.size() === 0
    ) {
      throw new CoppiceError(
        SqlState.dataCorrupted,
        `"${storage.name}" is empty, and not a Coppice database`,
      );
    }
    const isPersistent = !inMemory && !readOnly;
    const store = new Store(storage, { plugins, settings, sync, cacheSize, isPersistent, wait });
    return new DatabaseHandle(store, files.createFile, { readOnly });
  } catch (error) {
    try {
      storage.close(false);
    } catch {
      // The first error is the one to report.
    }
    throw error;
  }
}

export function pluginsOf(options: OpenOptions): PluginRegistry {
  return loadPlugins([{ ...builtins, tableOptions }, ...(options.plugins ?? [])]);
}

function requireOptions(options: OpenOptions): void {
  requireKnownKeys('open()', options, [
    'plugins',
    'readOnly',
    'shared',
    'create',
    'sync',
    'cacheSize',
    'timeZone',
    'wait',
    'keptLogSize',
  ]);
  requireFlags(options, 'readOnly', 'shared', 'create', 'sync');
  requireAmounts(options, 'cacheSize', 'wait', 'keptLogSize');
  if (!Array.isArray(options.plugins ?? []))
    throw invalidArgument('"plugins"', 'an array', options.plugins);
  if (new Uint8Array(Uint16Array.of(1).buffer)[0] !== 1) {
    throw new CoppiceError(SqlState.featureNotSupported, 'Coppice needs a little-endian processor');
  }
}

function isBytes(location: Location): location is Uint8Array | ArrayBuffer {
  return typeof location === 'object' && location !== null && 'byteLength' in location;
}

export function storageAt(files: FileSystem, location: Location, options: OpenOptions): Storage {
  if (location === ':memory:') return memoryStorage();
  if (isBytes(location))
    return memoryStorage(ArrayBuffer.isView(location) ? location : new Uint8Array(location));
  if (typeof location === 'string' && location !== '') return files.openFiles(location, options);
  if (typeof location === 'object' && location !== null && 'main' in location) return location;
  throw invalidArgument(
    'the location of a database',
    "a path, ':memory:', bytes or a Storage",
    location,
  );
}

function refusePath(path: string): never {
  throw new CoppiceError(
    SqlState.featureNotSupported,
    `there is no file system here to find "${path}" in`,
    {
      hint: "Use ':memory:', or in a browser's worker, the storage that opfs() gives.",
    },
  );
}
