import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { btree } from '@coppice/am-btree';
import { gist } from '@coppice/am-gist';
import { spgist } from '@coppice/am-spgist';
import { catalog } from '@coppice/catalog';
import { collations, int4, open, text } from '@coppice/core';
import { enums } from '@coppice/types-enum';
import { box, geo, lnglat, point } from '@coppice/types-geo';
import { int4range, ranges } from '@coppice/types-range';
import Sqlite from 'better-sqlite3';
import { below, random } from './data.js';

const plugins = [btree, gist, spgist, geo, ranges, enums, collations, catalog];
const paths = new WeakMap();
let folder;
let files = 0;

/** A new path, in a folder that goes when the process ends. */
export function newPath(name = 'db') {
  if (!folder) {
    folder = mkdtempSync(join(tmpdir(), 'coppice-bench-'));
    process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
  }
  return join(folder, `${files++}.${name}`);
}

/** A new Coppice file with all plugins and the default options, but a cache that holds it. */
export function newCoppice(extraPlugins = [], path = newPath(), options = {}) {
  const db = open(path, { plugins: [...plugins, ...extraPlugins], cacheSize: 2 ** 31, ...options });
  paths.set(db, path);
  return db;
}

/** A new SQLite file that is as durable as Coppice's, with as large a cache. */
export function newSqlite() {
  const db = new Sqlite(newPath());
  for (const pragma of ['journal_mode = WAL', 'synchronous = FULL', 'cache_size = -2097152'])
    db.pragma(pragma);
  paths.set(db, db.name);
  return db;
}

export function discard(db) {
  db.close();
  rmSync(paths.get(db), { force: true });
}

/**
 * Runs many classes through the same code first, so that call sites are as mixed as in a real
 * program. Returns their database.
 */
export function exerciseEveryClass() {
  const somewhere = () => ({ x: random() * 80, y: random() * 80 });
  const around = (size, { x, y } = somewhere()) => ({
    minX: x,
    minY: y,
    maxX: x + size,
    maxY: y + size,
  });
  const span = (length, lower = below(1e5)) => ({ lower, upper: lower + length });
  const kinds = [
    [point, ['gist', 'spgist'], somewhere, '<@', () => around(4), somewhere],
    [box, ['gist', 'spgist'], () => around(1), '&&', () => around(4), somewhere],
    [
      lnglat,
      ['gist', 'spgist'],
      () => ({ lng: random() * 80, lat: random() * 80 }),
      'is null',
      () => undefined,
      () => ({ lng: 5, lat: 5 }),
    ],
    [int4range, ['gist', 'spgist'], () => span(20), '&&', () => span(100)],
    [
      text,
      ['btree', 'spgist'],
      () => below(1e9).toString(36),
      '^@',
      () => below(1296).toString(36),
    ],
    [int4, ['btree', 'gist'], () => below(1000), '=', () => below(1000)],
  ];
  const db = newCoppice();
  db.begin();
  for (const [type, methods, key, operator, operand, origin] of kinds) {
    for (const using of methods) {
      const table = db.createTable(`${type.name} ${using}`, { key: type });
      table.insertMany(Array.from({ length: 2000 }, () => ({ key: key() })));
      table.createIndex(`${table.name} index`, { on: 'key', using });
      for (let round = 0; round < 400; round++) {
        table.update(table.insert({ key: key() }), { key: key() });
        table.delete(round + 1);
        table.where('key', operator, operand()).ids();
        table.where('key', operator, operand()).all();
        if (origin) table.nearest('key', origin()).limit(5).ids();
      }
    }
  }
  db.commit();
  return db;
}
