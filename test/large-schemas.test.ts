// What a change of the schema costs must not grow with the schema. It is counted here, not timed.
import { createSession, loadParser, sql } from '@coppice/sql';
import { btree } from '@coppice/am-btree';
import { enums } from '@coppice/types-enum';
import { expect, test } from 'vitest';
import { openChecked } from './support/databases';
import { pathType } from './support/paths-plugin';

await loadParser();

test('a statement looks at no table but those that it concerns', () => {
  const db = openChecked({ plugins: [sql, btree, { name: 'paths', types: [pathType()] }] });
  const session = createSession(db);
  session.execute('CREATE TABLE parents (id int4 PRIMARY KEY)');
  for (let n = 0; n < 20; n++)
    session.execute(`CREATE TABLE other${n} (path ltree PRIMARY KEY, n serial)`);

  // Describing, opening or storing a table asks for the types of its columns.
  const asked: string[] = [];
  const { registry } = db;
  const findType = registry.findType.bind(registry);
  registry.findType = (name) => (asked.push(name), findType(name));
  session.execute(`
    CREATE TABLE t (id serial PRIMARY KEY, parent int4 REFERENCES parents, a text UNIQUE CHECK (a <> ''));
    CREATE INDEX ON t (parent);
    ALTER TABLE t ADD COLUMN b int4 GENERATED ALWAYS AS IDENTITY;
    ALTER TABLE t RENAME COLUMN a TO c;
    ALTER TABLE t SET UNLOGGED;
    COMMENT ON INDEX t_parent_idx IS 'of parents';
    DROP INDEX t_parent_idx;
    DROP TABLE t`);
  expect(asked).toContain('text');
  expect(asked).not.toContain('ltree');
});

test('a new object has the others revived again only now and then', () => {
  let revivals = 0;
  const objectKinds = enums.objectKinds!.map((kind) => ({
    ...kind,
    revive: ((...given) => (revivals++, kind.revive(...given))) as typeof kind.revive,
  }));
  const session = createSession(openChecked({ plugins: [{ ...enums, objectKinds }, sql] }));
  for (let n = 0; n < 60; n++)
    session.execute(
      `CREATE TYPE e${n} AS ENUM ('a'); CREATE FUNCTION f${n}() RETURNS e${n} RETURN 'a'::e${n}`,
    );
  expect(revivals).toBeLessThan(3 * 60);
  expect(session.query('SELECT f0(), f59()').rows).toEqual([{ f0: 'a', f59: 'a' }]);
});
