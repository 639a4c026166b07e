import { gin } from '@coppice/am-gin';
import { jsonb, jsonbs } from '@coppice/types-json';
import { describe, expect, test } from 'vitest';
import { ascending, openChecked } from '../../../test/support/databases';
import { DOCUMENTS, PATHS } from './statements';

describe.each(['jsonb_ops', 'jsonb_path_ops'])('%s', (opclass) => {
  const indexed = (documents: readonly object[]) => {
    const docs = openChecked({ plugins: [jsonbs, gin] }).createTable('docs', { doc: jsonb });
    docs.insertMany(documents.map((doc) => ({ doc })));
    docs.createIndex('by_doc', { using: 'gin', on: 'doc', opclass });
    return docs;
  };

  test('finds what a full scan finds, for every document and path', () => {
    const documents = DOCUMENTS.map((text) => jsonb.parse(text));
    const docs = indexed(documents);
    const paths = PATHS.flatMap((path) => [path, `strict ${path}`]);
    const keys = [[], ['a'], ['a', 'b'], ['1', 'x']];
    const conditions = [
      ...documents.map((operand) => ['@>', operand]),
      ...paths.flatMap((path) => [
        ['@?', path],
        ['@@', path],
      ]),
      ...(opclass === 'jsonb_ops'
        ? keys.flatMap((some) => [
            ['?', some[0] ?? ''],
            ['?|', some],
            ['?&', some],
          ])
        : []),
    ] as ['@>', object][];
    for (const [operator, operand] of conditions) {
      const query = docs.where('doc', operator, operand);
      expect(ascending(query.using('by_doc').ids()), `${operator} ${operand}`).toEqual(
        query.using(null).ids(),
      );
    }
  });

  test('is chosen for containment and for a path, and indexes text longer than a page', () => {
    const long = 'x'.repeat(30_000);
    const docs = indexed([
      ...Array.from({ length: 1000 }, (_, n) => ({ a: { n }, b: n + 1 })),
      { [long]: long },
    ]);
    const queries = [
      docs.where('doc', '@>', { a: { n: 7 } }),
      docs.where('doc', '@@', '$.a.n == 7'),
      docs.where('doc', '@?', '$.a ? (@.n == 7 || @.n == -1)'),
    ];
    for (const query of queries) {
      expect(String(query.explain())).toContain('by_doc');
      expect(query.ids()).toEqual([8]);
    }
    expect(
      docs
        .using('by_doc')
        .where('doc', '@>', { [long]: long })
        .ids(),
    ).toEqual([1001]);
  });
});
