import { PGlite } from '@electric-sql/pglite';
import { btree_gin } from '@electric-sql/pglite/contrib/btree_gin';
import { btree_gist } from '@electric-sql/pglite/contrib/btree_gist';
import { pg_trgm } from '@electric-sql/pglite/contrib/pg_trgm';
import { unaccent } from '@electric-sql/pglite/contrib/unaccent';

/** What PostgreSQL made of a statement: rows of text forms, or a SQLSTATE. */
export type Outcome = { columns: string[]; rows: (string | null)[][] } | { code: string };

const extensions = { btree_gin, btree_gist, pg_trgm, unaccent };

let started: Promise<PGlite> | undefined;

/** PostgreSQL 18 in UTC, shared by every test file of this worker: leave it as you found it. */
export function oracle(): Promise<PGlite> {
  started ??= PGlite.create({ extensions }).then(async (postgres) => {
    await postgres.exec(`SET timezone = 'UTC'; CREATE EXTENSION btree_gist`);
    return postgres;
  });
  return started;
}

const asText = new Proxy({}, { get: () => (text: string) => text });

/** Runs one statement on the oracle. Parameters go in, and values come out, as text forms. */
export async function ask(statement: string, parameters: (string | null)[] = []): Promise<Outcome> {
  const postgres = await oracle();
  const parsers = Object.fromEntries(Object.keys(postgres.parsers).map((oid) => [oid, String]));
  try {
    const result = await postgres.query<(string | null)[]>(statement, parameters, {
      rowMode: 'array',
      parsers,
      serializers: asText,
    });
    return { columns: result.fields.map((field) => field.name), rows: result.rows };
  } catch (error) {
    const { code } = error as { code?: string };
    if (code === undefined) throw error;
    return { code };
  }
}
