/**
 * The Coppice engine: databases, tables, queries, scalar types and the plugin contracts.
 *
 * @module @coppice/core
 */
import { rmSync } from 'node:fs';
import { isCoppiceError } from './base/error';
import { SqlState } from './base/sql-state';
import type { Database, OpenOptions } from './contracts/api/database';
import { pause } from './storage/node/lock-entry';
import { createFile, openFiles, peekFiles, watchFiles } from './storage/node/node-storage';
import { openOn, type Location } from './database/open';
import { salvageOn, type SalvageOptions, type SalvageReport } from './database/salvage/salvage';
import type { Storage } from './storage/file';
import { isDamage, readLogOf, type LogRecord } from './database/read-log';

export * from './index';
export type { LogRecord };

/** A file's time moves in ticks of up to this many milliseconds. */
const FILE_CLOCK_TICK = 20;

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
  const hasChanged = watchFiles(path);
  const read = (): LogRecord[] => {
    const storage = peekFiles(path);
    try {
      return readLogOf(storage, options.plugins ?? [], hasChanged);
    } finally {
      storage.close(false);
    }
  };
  try {
    return read();
  } catch (error) {
    if (!isDamage(error)) throw error;
    // A write within the tick of the one before it has left no trace.
    pause(FILE_CLOCK_TICK);
    return read();
  }
}

/**
 * Removes the database at `path` if it defines nothing and nobody has it open, in any process.
 * Returns whether it did. It is for a program that has made a file and then had no use for it.
 */
export function removeIfUnused(path: string, options: Pick<OpenOptions, 'plugins'> = {}): boolean {
  let isEmpty = false;
  let isRemoved = false;
  const remove = (file: string): void => {
    if (!isEmpty) return;
    rmSync(file);
    isRemoved = true;
  };
  try {
    const db = openOn(
      { openFiles: (name, given) => openFiles(name, given, remove), createFile },
      path,
      { plugins: options.plugins, create: false },
    );
    const { tables, sequences, objects } = db.schema;
    isEmpty = tables.length + sequences.length + objects.length === 0;
    db.close();
  } catch (error) {
    const expected: string[] = [SqlState.objectInUse, SqlState.undefinedFile];
    if (!isCoppiceError(error) || !expected.includes(error.code)) throw error;
  }
  return isRemoved;
}
