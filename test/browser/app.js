// What the page, its worker and Node all run: a grid of points under a GiST index.
import { gist } from '@coppice/am-gist';
import { open, opfs } from '@coppice/core';
import { geo, point } from '@coppice/types-geo';

const plugins = [gist, geo];
let storage;
let db;

const grid = () => db.table('grid');

export const app = {
  /** Opens `:memory:`, or the bytes of a file. */
  open(location) {
    db = open(location, { plugins });
  },
  async openOpfs(name, options, openOptions) {
    storage = await opfs(name, options);
    db = open(storage, { plugins, ...openOptions });
    return db.statistics().recordsRedone;
  },
  openStorageAgain() {
    open(storage, { plugins });
  },
  /** Copies a file's bytes into OPFS, and opens them there. */
  async install(name, bytes) {
    storage = await opfs(name);
    const shipped = open(bytes, { plugins });
    shipped.backup(storage.main);
    shipped.close();
    db = open(storage, { plugins });
  },
  /** Adds whole rows of 100 points above those that are there. */
  grow(rows) {
    const table = db.createTable('grid', { at: point }, { ifNotExists: true });
    table.createIndex('grid_at', { using: 'gist', on: 'at', ifNotExists: true });
    const first = table.count();
    const at = (n) => ({ x: n % 100, y: Math.floor(n / 100) });
    table.insertMany(Array.from({ length: rows * 100 }, (_, n) => ({ at: at(first + n) })));
  },
  begin: () => db.begin(),
  survey: () => ({
    count: grid().count(),
    top: grid().using('grid_at').nearest('at', { x: 7, y: 1e4 }).first().at,
    problems: db.check(),
  }),
  export: () => db.export(),
  close: () => db.close(),
};

/** Runs a step of the app. Gives its value, or its error as data that can cross threads. */
export async function attempt(step, args) {
  try {
    return { value: await app[step](...args) };
  } catch ({ code, message }) {
    return { error: { code, message } };
  }
}
