import type { Database, OpenOptions } from './api/database';
import { createFile, openFiles } from './node/node-storage';
import { openOn, type Location } from './open';

export * from './index';

/**
 * Opens a database, creating it if there is none, and recovering it after a crash.
 *
 * While a writer has a file open, any other opener is refused with error 55006.
 */
export function open(location: Location, options: OpenOptions = {}): Database {
  return openOn({ openFiles, createFile }, location, options);
}
