import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { btree } from '@coppice/am-btree';
import {
  bootstrap,
  catalog,
  checkCatalog,
  formatDat,
  genbki,
  listOids,
  type CatalogSource,
} from '@coppice/catalog';
import { open } from '@coppice/core';
import { describe, expect, test } from 'vitest';

const folder = process.env.PG_CATALOG_DIR ?? '';

function read(name: string): { name: string; content: string } {
  return { name, content: readFileSync(join(folder, name), 'utf8') };
}

function source(): CatalogSource {
  const names = readdirSync(folder).filter((name) => name.endsWith('.dat'));
  return { schemas: read('schemas.json'), data: names.map(read) };
}

describe.skipIf(!folder)("PostgreSQL's catalog data, from PG_CATALOG_DIR", () => {
  test('compiles to its postgres.bki, byte for byte', () => {
    const { script, modules } = genbki(source());
    expect(script.split('\n')).toEqual(read('postgres.bki').content.split('\n'));
    const types = modules.find(({ name }) => name === 'pg_type.ts')!.content;
    expect(types).toContain('export const INT4ARRAYOID = 1007;');
    expect(types).not.toContain('PG_CLASSOID');
  });

  test('is canonical, and comes back from its full form', () => {
    const original = source();
    const full = formatDat(original, { fullTuples: true });
    for (const { name, content } of formatDat({ ...original, data: full })) {
      expect(content.split('\n')).toEqual(read(name).content.split('\n'));
    }
    expect(full).toHaveLength(original.data.length);
  });

  test('has no duplicate OID', () => {
    expect(listOids(source()).duplicates).toEqual([]);
  });

  test('loads whole, with working indexes, and passes the sanity checks', () => {
    const db = open(':memory:', { plugins: [btree, catalog] });
    expect(bootstrap(db, read('postgres.bki'))).toEqual({ tables: 64, rows: 10_792, indexes: 124 });
    const query = db.table('pg_proc').where('proname', '=', 'int4pl');
    expect(query.all()).toMatchObject([{ oid: 177, proargtypes: [23, 23], proisstrict: true }]);
    expect(JSON.stringify(query.explain())).toContain('pg_proc_proname_args_nsp_index');
    expect(db.check()).toEqual([]);
    expect(checkCatalog(db)).toEqual([]);
    db.close();
  });
});
