import { open, type Database, type OpenOptions } from '@coppice/core';

/** What {@link initDatabase} takes. */
export interface InitOptions extends Omit<OpenOptions, 'create'> {
  /** The database to copy: an open one, or the path of one that these plugins can open. */
  readonly template?: Database | string;
}

/** Starts a database at a path that does not exist yet, empty or as a copy, and opens it. */
export function initDatabase(path: string, options: InitOptions = {}): Database {
  const { template, ...settings } = options;
  const source =
    typeof template === 'string'
      ? open(template, { ...settings, readOnly: true })
      : (template ?? open(':memory:'));
  try {
    if (path === ':memory:') return open(source.export(), settings);
    source.backup(path);
  } finally {
    if (source !== template) source.close();
  }
  return open(path, settings);
}
