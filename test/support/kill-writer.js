// Commits until it is killed, and prints the number of each commit once it has returned.
import { readFileSync, writeSync } from 'node:fs';
import { btree } from '@coppice/am-btree';
import { gin } from '@coppice/am-gin';
import { gist } from '@coppice/am-gist';
import { hashIndex } from '@coppice/am-hash';
import { spgist } from '@coppice/am-spgist';
import { open } from '@coppice/core';
import { trigrams } from '@coppice/opclass-trigram';
import { sql } from '@coppice/sql';
import { geo, lines } from '@coppice/types-geo';
import { geometries } from '@coppice/types-geometry';
import { jsonbs } from '@coppice/types-json';
import { networks } from '@coppice/types-net';
import { valuesOf, writesOf } from './kill-workload.js';

const [path, columnsPath] = process.argv.slice(2);
const columns = JSON.parse(readFileSync(columnsPath, 'utf8'));
const methods = [btree, gin, gist, hashIndex, spgist];
const plugins = [...methods, geo, lines, geometries, jsonbs, networks, trigrams, sql];
const db = open(path, { plugins });
const table = db.table('wide');
const progress = db.table('progress');
const types = new Map(table.info.columns.map(({ name, type }) => [name, type]));
const indexes = table.info.indexes.map(({ name }) => name);

/** Every type takes its text form but `jsonb`, to which a string is a JSON string. */
function inputOf(name, text) {
  const type = types.get(name);
  return type.name === 'jsonb' && text !== null ? type.present(type.parse(text)) : text;
}

function rowOf(serial, pick) {
  const values = valuesOf(columns, pick);
  return {
    serial,
    ...Object.fromEntries(columns.map(({ name }, at) => [name, inputOf(name, values[at])])),
  };
}

for (let commit = progress.first().commit + 1; ; commit++) {
  const { inserts, updates, deletes } = writesOf(commit);
  db.transaction(() => {
    for (const [serial, pick] of inserts) table.insert(rowOf(serial, pick));
    for (const [serial, pick] of updates) {
      table.where('serial', '=', serial).update(rowOf(serial, pick));
    }
    for (const serial of deletes) table.where('serial', '=', serial).delete();
    progress.where('commit', '<', commit).update({ commit });
  });
  writeSync(1, `${commit}\n`);
  if (commit % 7 === 0) db.index(indexes[commit % indexes.length]).reindex();
  if (commit % 19 === 0) db.vacuum();
  if (commit % 31 === 0) db.checkpoint();
}
