// The two system views that people list a schema with.
import { name } from '@coppice/catalog';
import {
  bool,
  text,
  type Database,
  type TableInfo,
  type Type,
  type VirtualTable,
} from '@coppice/core';
import { describeIndex } from './tables';

function namespaceOf({ persistence }: TableInfo): string {
  return persistence === 'temporary' ? 'pg_temp' : 'public';
}

function columns(types: Readonly<Record<string, Type>>): VirtualTable['columns'] {
  return Object.entries(types).map(([name, type]) => ({ name, type }));
}

/** `pg_tables` and `pg_indexes`, of the stored tables. */
export function systemViews(): VirtualTable[] {
  const table = { schemaname: name, tablename: name };
  return [
    {
      name: 'pg_tables',
      columns: columns({ ...table, tableowner: name, tablespace: name, hasindexes: bool }),
      rows: (database: Database) =>
        database
          .tables()
          .map((each) => [namespaceOf(each), each.name, null, null, each.indexes.length > 0]),
    },
    {
      name: 'pg_indexes',
      columns: columns({ ...table, indexname: name, tablespace: name, indexdef: text }),
      rows: (database: Database) =>
        database
          .tables()
          .flatMap((each) =>
            each.indexes.map((index) => [
              namespaceOf(each),
              each.name,
              index.name,
              null,
              describeIndex(database, index),
            ]),
          ),
    },
  ];
}
