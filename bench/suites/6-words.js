// Text keys: the B-tree and the radix tree, beside SQLite and each other.
import { text } from '@coppice/core';
import { pick, words } from '../support/data.js';
import { newCoppice, newSqlite } from '../support/databases.js';
import { latest, raceQueries } from '../support/race.js';

const loaded = latest(() => {
  const all = words();
  const db = newCoppice();
  const tables = {};
  for (const using of ['btree', 'spgist']) {
    tables[using] = db.createTable(using, { word: text });
    tables[using].insertMany(all.map((word) => ({ word })));
    tables[using].createIndex(`by ${using}`, { on: 'word', using });
  }
  const sqlite = newSqlite();
  sqlite.exec('CREATE TABLE t (word text)');
  const insert = sqlite.prepare('INSERT INTO t VALUES (?)');
  sqlite.transaction(() => all.forEach((word) => insert.run(word)))();
  sqlite.exec('CREATE INDEX i ON t (word)');
  return { all, db, tables, sqlite };
});

const normalize = (ids) => Float64Array.from(ids).sort();

function prefixSearch(using) {
  const { all, tables, sqlite } = loaded();
  const select = sqlite.prepare('SELECT rowid FROM t WHERE word >= ? AND word < ?').pluck();
  return raceQueries(
    {
      coppice: (prefix) => tables[using].where('word', '^@', prefix).ids(),
      'better-sqlite3': (prefix) => select.all(prefix, `${prefix}~`),
    },
    { count: 3000, next: () => pick(all).slice(0, 5), normalize },
  );
}

function keyLookup(using) {
  const { all, tables, sqlite } = loaded();
  const select = sqlite.prepare('SELECT rowid FROM t WHERE word = ?').pluck();
  return raceQueries(
    {
      coppice: (word) => tables[using].where('word', '=', word).ids(),
      'better-sqlite3': (word) => select.all(word),
    },
    { count: 10_000, next: () => pick(all), normalize },
  );
}

function sizes() {
  const { all, db } = loaded();
  const [ours, theirs] = ['spgist', 'btree'].map(
    (using) => db.index(`by ${using}`).size().bytes / all.length,
  );
  return { ours, theirs, peer: "Coppice's B-tree", unit: 'B' };
}

export const rows = [
  ...['btree', 'spgist'].flatMap((using) => [
    { name: `prefix search, ${using}, words`, target: 1, run: () => prefixSearch(using) },
    { name: `key lookup, ${using}, words`, target: 1, run: () => keyLookup(using) },
  ]),
  { name: 'index bytes a row, spgist, words', run: sizes },
];
