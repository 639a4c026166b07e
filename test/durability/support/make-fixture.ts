// Writes a database that uses every type and class, as a killed writer would leave it.
import { writeFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { nullable, open } from '@coppice/core';
import { FaultyDisk } from '@coppice/testkit';
import { everyClass } from '../../support/every-class';
import { everyType, plugins, textsOf } from './every-type';

const ROWS = 150;
const [prefix] = process.argv.slice(2);
const uses = everyClass();
const types = [
  ...new Map(
    [...everyType(), ...uses.map(({ type }) => type)].map((type) => [type.name, type]),
  ).values(),
];
const texts = types.map((type) => [null, ...textsOf(type, 1, 40)]);
const rowOf = (pick: number) =>
  Object.fromEntries(types.map(({ name }, at) => [name, texts[at][pick % texts[at].length]]));

const disk = new FaultyDisk();
const db = open(disk, { plugins });
const table = db.createTable(
  'wide',
  types.map((type) => [type.name, nullable(type)] as const),
);
const rows: Record<number, Record<string, string | null>> = {};
const insert = (row: (typeof rows)[number]) => (rows[table.insert(row)] = row);
db.transaction(() => {
  for (let pick = 0; pick < ROWS; pick++) insert(rowOf(pick));
  for (const { method, opclass, type } of uses) {
    table.createIndex(`${method} ${opclass} ${type.name}`, {
      using: method,
      opclass,
      on: type.name,
    });
  }
  db.createSequence('numbers').next();
  db.analyze();
});
db.checkpoint();

// These stay in the log.
insert({ ...rowOf(7), json: JSON.stringify('long '.repeat(4000)) });
table.update(2, (rows[2] = rowOf(9)));
table.delete(3);
Reflect.deleteProperty(rows, 3);

writeFileSync(`${prefix}.db.gz`, gzipSync(disk.contents('main')));
writeFileSync(`${prefix}.db-wal.gz`, gzipSync(disk.contents('log')));
writeFileSync(`${prefix}.json.gz`, gzipSync(JSON.stringify({ rows, indexes: uses.length })));
