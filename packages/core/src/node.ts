/**
 * The Coppice engine: databases, tables, queries, scalar types and the plugin contracts.
 *
 * @module @coppice/core
 */
import type { Database, OpenOptions } from './contracts/api/database';
import { createFile, openFiles, peekFiles } from './storage/node/node-storage';
import { openOn, type Location } from './database/open';
import { salvageOn, type SalvageOptions, type SalvageReport } from './database/salvage/salvage';
import type { Storage } from './storage/file';
import { readLogOf, type LogRecord } from './database/read-log';

export * from './index';
export type { LogRecord };

/**
 * Opens a database, creating it if there is none, and recovering it after a crash.
 *
 * Readers may have a file open beside its writer. A second writer is refused with error 55006,
 * unless both are `shared`.
 */
export function open(location: Location, options: OpenOptions = {}): Database {
  return openOn({ openFiles, createFile }, location, options);
}

/**
 * Copies the rows of a damaged database that can still be read into a new one, with their ids, and
 * builds its indexes. The source is not changed, and the target must be missing or empty.
 */
export function salvage(
  source: Location,
  target: string | Storage,
  options: SalvageOptions = {},
): SalvageReport {
  return salvageOn({ openFiles, createFile }, source, target, options);
}

/**
 * Describes the records in the write-ahead log of the database at `path`, oldest first.
 *
 * It takes no lock and changes nothing, so a writer may have the database open. There are records
 * only while one does, or after a crash. Give the plugins of the access methods in use.
 */
export function readLog(path: string, options: Pick<OpenOptions, 'plugins'> = {}): LogRecord[] {
  const storage = peekFiles(path);
  try {
    return readLogOf(storage, options.plugins ?? []);
  } finally {
    storage.close(false);
  }
}
