// Rewrites src/live/postgres-facts.ts: PostgreSQL's numbers for what the first-party plugins
// declare. Run it after adding a type, function, operator, cast or class that PostgreSQL has.
//
//   npm run build && node packages/catalog/scripts/postgres-facts.js
import { writeFileSync } from 'node:fs';
import { btree } from '@coppice/am-btree';
import { gin } from '@coppice/am-gin';
import { gist } from '@coppice/am-gist';
import { hashIndex } from '@coppice/am-hash';
import { spgist } from '@coppice/am-spgist';
import { catalog } from '@coppice/catalog';
import { collations, open, standardFunctions } from '@coppice/core';
import { sql } from '@coppice/sql';
import { defineEnum, enums } from '@coppice/types-enum';
import { geo, lines } from '@coppice/types-geo';
import { jsonbs } from '@coppice/types-json';
import { networks } from '@coppice/types-net';
import { ranges } from '@coppice/types-range';
import { PGlite } from '@electric-sql/pglite';

const TABLES = ['type', 'am', 'opfamily', 'opclass', 'operator', 'proc', 'cast', 'amop', 'amproc'];

/** Says of each row what it is, in names, so that the rows of two catalogs can be paired. */
function identify(tables) {
  const index = (table) => new Map(tables[table].map((row) => [row.oid, row]));
  const [types, methods, families, operators] = ['type', 'am', 'opfamily', 'operator'].map(index);
  const list = (oids) => oids.map((oid) => types.get(oid)?.typname).join();
  const names = {
    type: (row) => row.typname,
    am: (row) => row.amname,
    opfamily: (row) => `${methods.get(row.opfmethod).amname}/${row.opfname}`,
    opclass: (row) => `${methods.get(row.opcmethod).amname}/${row.opcname}`,
    operator: (row) => `${row.oprname}(${list([row.oprleft, row.oprright])})`,
    proc: (row) => `${row.proname}(${list(row.proargtypes)})`,
    cast: (row) => list([row.castsource, row.casttarget]),
    member: (row) =>
      `${names.opfamily(families.get(row.amopfamily))}/${operators.get(row.amopopr).oprname}`,
    amop: (row) => `${names.member(row)}(${list([row.amoplefttype, row.amoprighttype])})`,
    amproc: (row) =>
      `${names.opfamily(families.get(row.amprocfamily))} ${list([row.amproclefttype, row.amprocrighttype])} ${row.amprocnum}`,
  };
  return names;
}

const indexes = [btree, gist, spgist, gin, hashIndex];
const scalars = [collations, standardFunctions, jsonbs, networks];
const plugins = [...indexes, ...scalars, geo, lines, ranges, enums, catalog, sql];
const db = open(':memory:', { plugins });
// What all enums share shows only once there is one. Tables bring what composites share.
db.createTable('sample', { label: defineEnum('label', []) });
const postgres = await PGlite.create();
const [ours, theirs] = [{}, {}];
for (const table of TABLES) {
  ours[table] = db.table(`pg_${table}`).all();
  // Functions are asked for by number: their names are what would come by default.
  const { fields } = await postgres.query(`SELECT * FROM pg_${table} LIMIT 0`);
  const columns = fields.map(({ name, dataTypeID }) => {
    if (dataTypeID === 24) return `${name}::oid`;
    return dataTypeID === 30 ? `array(SELECT unnest(${name})) AS ${name}` : name;
  });
  const query = `SELECT ${columns} FROM pg_${table} WHERE oid < 12000 ORDER BY oid`;
  theirs[table] = (await postgres.query(query)).rows;
}
const [ourName, name] = [identify(ours), identify(theirs)];

/** PostgreSQL's rows for what Coppice has too. */
function shared(table) {
  // The class of composite types shows only once SQL has made one.
  const declared = new Set([
    ...ours[table].map(ourName[table]),
    'btree/record_ops',
    'hash/record_ops',
  ]);
  return theirs[table].filter((row) => declared.has(name[table](row)));
}

const types = shared('type');
const elementOf = (array) => types.find((type) => type.typarray === array.oid);
const hookColumns = ['typinput', 'typoutput', 'typreceive', 'typsend', 'typmodin', 'typmodout'];
const functions = new Set([
  ...shared('proc').map((row) => row.oid),
  ...theirs.proc
    .filter(({ proname }) => /^(enum|domain)_(in|recv)$/.test(proname))
    .map(({ oid }) => oid),
  ...types.flatMap((type) => hookColumns.map((column) => type[column])),
  ...shared('amproc').map((row) => row.amproc),
  ...shared('am').map((row) => row.amhandler),
]);
const supportOf = (row) => theirs.proc.find(({ oid }) => oid === row.amproc);
const familyOf = (row) => name.amproc(row).split(' ')[0];
const named = async (query) => (await postgres.query(query, [], { rowMode: 'array' })).rows;

const facts = {
  pg_namespace: await named(
    `SELECT nspname, oid FROM pg_namespace WHERE nspname IN ('pg_catalog', 'public')`,
  ),
  pg_collation: await named(
    `SELECT collname, oid FROM pg_collation WHERE oid < 10000 ORDER BY oid`,
  ),
  pg_type: types.map((type) => [
    elementOf(type) ? `${elementOf(type).typname}[]` : type.typname,
    type.oid,
  ]),
  layouts: types
    .filter((type) => !elementOf(type) && 'bp'.includes(type.typtype))
    .map((type) => [
      type.oid,
      `${type.typlen},${type.typbyval ? 't' : 'f'}${type.typalign}${type.typstorage}`,
    ]),
  pg_am: shared('am').map((row) => [name.am(row), row.oid]),
  pg_opfamily: shared('opfamily').map((row) => [name.opfamily(row), row.oid]),
  pg_opclass: shared('opclass').map((row) => [name.opclass(row), row.oid]),
  // Those of B-trees and hashes follow from the symbols, or are declared.
  strategies: shared('amop')
    .filter((row) => !/^(btree|hash)\//.test(name.member(row)))
    .map((row) => [
      `${name.member(row)}(${row.amoplefttype},${row.amoprighttype})`,
      row.amopstrategy,
    ]),
  supports: shared('amproc').map((row) => [
    `${familyOf(row)}/${[...new Set([row.amproclefttype, row.amprocrighttype])]}/${row.amprocnum}`,
    supportOf(row).proname,
  ]),
  // The result, and then the parameters. Those of a B-tree's comparison follow from its types.
  signatures: [
    ...new Set(
      shared('amproc')
        .filter((row) => !familyOf(row).startsWith('btree/'))
        .map(supportOf),
    ),
  ].map(({ proname, prorettype, proargtypes }) => [proname, [prorettype, ...proargtypes]]),
  pg_cast: shared('cast').map((row) => [`${row.castsource}>${row.casttarget}`, row.oid]),
  pg_operator: shared('operator').map((row) => [
    `${row.oprname}(${row.oprleft},${row.oprright})`,
    row.oid,
  ]),
  pg_proc: theirs.proc
    .filter((row) => functions.has(row.oid))
    .map((row) => [`${row.proname}(${row.proargtypes})`, row.oid]),
};
db.close();
await postgres.close();

const topics = Object.entries(facts).map(([topic, pairs]) => {
  const lines = `${pairs.map((pair) => pair.join(':')).join(' ')} `.match(/.{1,96} |\S+ /g);
  return `  ${topic}: \`\n${lines.map((line) => `    ${line.trim()}\n`).join('')}  \`,\n`;
});
writeFileSync(
  new URL('../src/live/postgres-facts.ts', import.meta.url),
  `// Written by scripts/postgres-facts.js, which asks PostgreSQL.

/** PostgreSQL's numbers for the objects that Coppice has too, as \`key:value\` words. */
export const FACTS = {
${topics.join('')}};
`,
);
