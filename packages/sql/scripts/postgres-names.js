// Rewrites src/lacking/postgres-names.ts: the names of what PostgreSQL has and Coppice lacks.
// A name that Coppice has gained since does no harm there, as the list is only asked about misses.
//
//   npm run build && node packages/sql/scripts/postgres-names.js
import { writeFileSync } from 'node:fs';
import { open } from '@coppice/core';
import { sql } from '@coppice/sql';
import { geo, lines } from '@coppice/types-geo';
import { PGlite } from '@electric-sql/pglite';

const QUERIES = {
  type: `SELECT typname FROM pg_type WHERE typtype = 'b' AND typname !~ '^(_|pg_brin)'`,
  // Those that only serve a type, an operator or an aggregate are not what a person calls.
  function: `
    SELECT proname FROM pg_proc p
    WHERE NOT (proargtypes::oid[] || prorettype) && '{internal,cstring}'::regtype[]::oid[]
      AND obj_description(oid, 'pg_proc') !~ '^(implementation of|aggregate \\w+ function|hash|I/O|less-equal|for use by)'
      AND proname !~ '^(pg_stat_|RI_|_pg_)'`,
  relation: `SELECT relname FROM pg_class WHERE relkind IN ('r', 'v') AND relname ~ '^pg_'`,
  parameter: 'SELECT lower(name) FROM pg_settings',
  'access method': `SELECT amname FROM pg_am WHERE amname IN ('gin', 'brin', 'hash')`,
};

const database = open(':memory:', { plugins: [sql, geo, lines] });
const { types, functions, aggregates, virtualTables } = database.registry;
const present = { type: types, function: [...functions, ...aggregates], relation: virtualTables };
const postgres = await PGlite.create();
const topics = [];
for (const [topic, query] of Object.entries(QUERIES)) {
  const { rows } = await postgres.query(query, [], { rowMode: 'array' });
  const own = new Set(present[topic]?.map(({ name }) => name));
  const names = [...new Set(rows.flat())].filter((name) => !own.has(name)).sort();
  const lines = `${names.join(' ')} `.match(/.{1,96} /g).map((line) => `    ${line.trim()}\n`);
  topics.push(`  ${topic.includes(' ') ? `'${topic}'` : topic}: \`\n${lines.join('')}  \`,\n`);
}
database.close();
await postgres.close();

writeFileSync(
  'packages/sql/src/lacking/postgres-names.ts',
  `// Written by scripts/postgres-names.js, which asks PostgreSQL.

/** The names of what PostgreSQL has and Coppice lacks. */
export const POSTGRES_NAMES = {
${topics.join('')}};
`,
);
